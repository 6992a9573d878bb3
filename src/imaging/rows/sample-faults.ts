import { ReadAhead } from "../../fits/ahead/read-ahead";
import { openBytes, spansIn, type ByteSource } from "../../fits/byte-source";
import { sampleFault, type RowFault } from "../../sdfits/row-quality";
import { withCleanup } from "../../support/cleanup";
import type { MapRow } from "./map-rows";

/** These few channels clear nearly every row, and reading them costs far less than reading the row. */
const PROBE_CHANNELS = 8;
/** Probes that lie closer than this are read as one stretch, which is quicker than a call to the system for each. */
const NEAR_BYTES = 8192;
const MAX_STRETCH_BYTES = 2 ** 18;
/** On slow storage it is quicker to read through short rows than to ask for each probe. */
const PROBE_GAP_BYTES = 16384;
const BLANK_OR_CONSTANT = { blank: true, constant: true };

function wholeRowFault({ source, record, flagged }: MapRow): RowFault | undefined {
  const { data } = source.readSpectrum(record);
  // A short row, such as one of continuum, can be flat by design. It counts as dead only if it is all zeros.
  const canBeFlat = data.length - flagged.reduce((sum, [first, last]) => sum + last - first + 1, 0) < PROBE_CHANNELS;
  return sampleFault(data, { blank: true, constant: !canBeFlat || data.includes(0) });
}

/** Where in its file a row's probe lies: unflagged channels near the middle. Undefined if there are none. */
function probeOf({ location, channelCount, flagged }: MapRow) {
  const count = Math.min(PROBE_CHANNELS, channelCount);
  let first = (channelCount - count) >> 1;
  for (const [low, high] of flagged) if (low < first + count && high >= first) first = high + 1;
  if (!location || first + count > channelCount) return undefined;
  return { path: location.file, position: location.byteOffset + 4 * first, length: 4 * count };
}

/** A part of a file that holds the probes of the rows from `first` up to `end`. */
interface Stretch {
  readonly path: string;
  readonly position: number;
  length: number;
  readonly first: number;
  end: number;
}

function stretchesOf(rows: readonly MapRow[]): Stretch[] {
  const stretches: Stretch[] = [];
  let last: Stretch | undefined;
  for (let i = 0; i < rows.length; i++) {
    const probe = probeOf(rows[i]);
    if (!probe) continue;
    const gapBytes = last?.path === probe.path ? probe.position - last.position - last.length : -1;
    if (last && gapBytes >= 0 && gapBytes <= NEAR_BYTES && last.length + gapBytes + probe.length <= MAX_STRETCH_BYTES) {
      last.length += gapBytes + probe.length;
      last.end = i + 1;
    } else {
      last = { path: probe.path, position: probe.position, length: probe.length, first: i, end: i + 1 };
      stretches.push(last);
    }
  }
  return stretches;
}

/** The rows that their probes do not clear. */
function suspectsAmong(rows: readonly MapRow[]): MapRow[] {
  const files = new Map<string, ByteSource>();
  const bytes = new Uint8Array(MAX_STRETCH_BYTES);
  const view = new DataView(bytes.buffer);
  const samples = new Float32Array(PROBE_CHANNELS);
  const isCleared = new Uint8Array(rows.length);

  function fileAt(path: string): ByteSource {
    let file = files.get(path);
    if (!file) files.set(path, (file = openBytes(path)));
    return file;
  }

  function clearRowsOf({ path, position, length, first, end }: Stretch): void {
    fileAt(path).read(bytes, position, 0, length);
    for (let row = first; row < end; row++) {
      const probe = probeOf(rows[row]);
      if (!probe) continue;
      for (let i = 0; i < PROBE_CHANNELS; i++) {
        samples[i] = 4 * i < probe.length ? view.getFloat32(probe.position - position + 4 * i) : NaN;
      }
      if (!sampleFault(samples, BLANK_OR_CONSTANT)) isCleared[row] = 1;
    }
  }

  const stretches = stretchesOf(rows);
  const spansAt = (step: number) =>
    spansIn(fileAt(stretches[step].path), stretches[step].position, stretches[step].length);
  const ahead = new ReadAhead({ count: stretches.length, spansAt, gapBytes: PROBE_GAP_BYTES });
  withCleanup(
    () => files.forEach((file) => file.close()),
    () => ahead.during(() => stretches.forEach(clearRowsOf)),
  );
  return rows.filter((_, row) => !isCleared[row]);
}

/** The rows that are blank or constant. */
export function sampleFaults(rows: readonly MapRow[]): Map<MapRow, RowFault> {
  const suspects = suspectsAmong(rows);
  const spansAt = (step: number) => suspects[step].source.storedSpans?.(suspects[step].record) ?? [];
  const faults = new Map<MapRow, RowFault>();
  new ReadAhead({ count: suspects.length, spansAt }).during(() => {
    for (const row of suspects) {
      const fault = wholeRowFault(row);
      if (fault) faults.set(row, fault);
    }
  });
  return faults;
}

import { ReadAhead, type FileSpan } from "../../fits/ahead/read-ahead";
import { openBytes, spansIn, type ByteSource } from "../../fits/byte-source";
import { sampleFault, type RowFault } from "../../sdfits/row-quality";
import { withCleanup } from "../../support/cleanup";
import type { MapRow } from "./map-rows";

/** These few channels clear nearly every row, and reading them costs far less than reading the row. */
const PROBE_CHANNELS = 8;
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

/** The rows that are blank or constant. */
export function sampleFaults(rows: readonly MapRow[]): Map<MapRow, RowFault> {
  const files = new Map<string, ByteSource>();
  const probeBytes = new Uint8Array(4 * PROBE_CHANNELS);
  const probeView = new DataView(probeBytes.buffer);
  const samples = new Float32Array(PROBE_CHANNELS);

  function fileAt(path: string): ByteSource {
    let file = files.get(path);
    if (!file) files.set(path, (file = openBytes(path)));
    return file;
  }

  function isClearedByProbe(row: MapRow): boolean {
    const probe = probeOf(row);
    if (!probe) return false;
    fileAt(probe.path).read(probeBytes, probe.position, 0, probe.length);
    for (let i = 0; i < PROBE_CHANNELS; i++) samples[i] = 4 * i < probe.length ? probeView.getFloat32(4 * i) : NaN;
    return !sampleFault(samples, BLANK_OR_CONSTANT);
  }

  function probeSpansAt(step: number): FileSpan[] {
    const probe = probeOf(rows[step]);
    return probe ? spansIn(fileAt(probe.path), probe.position, probe.length) : [];
  }

  const probesAhead = new ReadAhead({ count: rows.length, spansAt: probeSpansAt, gapBytes: PROBE_GAP_BYTES });
  const suspects = withCleanup(
    () => files.forEach((file) => file.close()),
    () => probesAhead.during(() => rows.filter((row) => !isClearedByProbe(row))),
  );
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

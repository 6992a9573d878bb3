import { openBytes, type ByteSource } from "../../fits/byte-source";
import { sampleFault, type RowFault } from "../../sdfits/row-quality";
import { withCleanup } from "../../support/cleanup";
import type { MapRow } from "./map-rows";

/** These few channels clear nearly every row, and reading them costs far less than reading the row. */
const PROBE_CHANNELS = 8;
const BLANK_OR_CONSTANT = { blank: true, constant: true };

function wholeRowFault({ source, record, flagged }: MapRow): RowFault | undefined {
  const { data } = source.readSpectrum(record);
  // A short row, such as one of continuum, can be flat by design. It counts as dead only if it is all zeros.
  const canBeFlat = data.length - flagged.reduce((sum, [first, last]) => sum + last - first + 1, 0) < PROBE_CHANNELS;
  return sampleFault(data, { blank: true, constant: !canBeFlat || data.includes(0) });
}

/** The rows that are blank or constant. */
export function sampleFaults(rows: readonly MapRow[]): Map<MapRow, RowFault> {
  const files = new Map<string, ByteSource>();
  const probe = new Float32Array(PROBE_CHANNELS);
  const probeBytes = Buffer.from(probe.buffer);

  function isClearedByProbe({ location, channelCount, flagged }: MapRow): boolean {
    const count = Math.min(PROBE_CHANNELS, channelCount);
    let first = (channelCount - count) >> 1;
    for (const [low, high] of flagged) if (low < first + count && high >= first) first = high + 1;
    if (!location || first + count > channelCount) return false;
    let file = files.get(location.file);
    if (!file) files.set(location.file, (file = openBytes(location.file)));
    file.read(probeBytes, location.byteOffset + 4 * first, 0, 4 * count);
    probeBytes.swap32();
    return !sampleFault(count < PROBE_CHANNELS ? probe.subarray(0, count) : probe, BLANK_OR_CONSTANT);
  }

  const faults = new Map<MapRow, RowFault>();
  withCleanup(
    () => files.forEach((file) => file.close()),
    () => {
      for (const row of rows) {
        const fault = isClearedByProbe(row) ? undefined : wholeRowFault(row);
        if (fault) faults.set(row, fault);
      }
    },
  );
  return faults;
}

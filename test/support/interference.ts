import path from "node:path";
import { writeSdfits } from "../../src/sdfits/write/writer";
import { simulateRows } from "../../src/simulate/observation";
import { scratchFolder } from "./files";

export const BURST = { scan: 1, channel: 300, integration: 5 };
export const STEADY_CHANNEL = 700;

/** A simulated OnOff pair of 1024 channels and ten 2 s integrations, with 50% interference in polarization 0. */
export function observationWithInterference(sourceName = "SIM_RFI", { repeated = false } = {}) {
  const file = path.join(scratchFolder(), "simulated.fits");
  const source = { name: sourceName, raDeg: 100, decDeg: 30, velocityKmps: 0, lines: [{ peakK: 1, fwhmKmps: 100 }] };
  const procedures = [{ mode: "OnOff", source, integrations: 10 }];
  const rows = [...simulateRows({ channelCount: 1024, firstScan: 1, integrationSeconds: 2, procedures })].map((row) => {
    const data = row.data.slice();
    if (row.polarization_num === 0) data[STEADY_CHANNEL] *= 1.5;
    if (row.polarization_num === 0 && row.scan_number === BURST.scan && row.integration === BURST.integration)
      data[BURST.channel] *= 1.5;
    return row.with({ data, ...(repeated && { scan_number: 1 }) });
  });
  writeSdfits(file, rows, { style: "raw" });
  return file;
}

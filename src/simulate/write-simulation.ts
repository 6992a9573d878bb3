import { writeSdfits } from "../sdfits/write/writer";
import { asToggle, checkedOptions } from "../support/arguments";
import { simulateRows, type SimulatedObservation } from "./observation";

/** Writes a simulated observation as the observatory's filler would. */
export function writeSimulation(
  file: string,
  observation: SimulatedObservation,
  options: { overwrite?: boolean } = {},
): void {
  const { overwrite = false } = checkedOptions("writeSimulation", options, { overwrite: asToggle });
  writeSdfits(file, simulateRows(observation), { style: "raw", overwrite });
}

import { writeSdfits } from "../sdfits/write/writer";
import { simulateRows, type SimulatedObservation } from "./observation";

/** Writes a simulated observation as the observatory's filler would. */
export function writeSimulation(file: string, observation: SimulatedObservation, { overwrite = false } = {}): void {
  writeSdfits(file, simulateRows(observation), { style: "raw", overwrite });
}

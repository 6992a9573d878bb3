// Simulated observations
export type { SimulatedMap } from "../simulate/map";
export type { SimulatedObservation } from "../simulate/observation";
export type { SimulatedMode, SimulatedProcedure } from "../simulate/procedures";
export type { SimulatedLine, SimulatedSource } from "../simulate/source";
export { writeSimulation } from "../simulate/write-simulation";

export { workingSet } from "../commands/set-parameter";
export type { WorkingSet } from "../sdfits/select/working-set";
export type { Result } from "../workspace/results";

import { WorkingSet } from "../sdfits/select/working-set";
import { standardParameter, type Parameter, type ParameterSettings } from "./parameters";

/** Declares a parameter that takes a working set or its name. `workspace.sets.named` turns either into the set. */
export function workingSet<const S extends ParameterSettings<WorkingSet | string>>(
  settings: S,
): Parameter<WorkingSet | string, S> {
  const coerce = (value: unknown) => (value instanceof WorkingSet || typeof value === "string" ? value : undefined);
  return standardParameter({ expects: "a working set, or its name in quotes", coerce, completes: "result" }, settings);
}

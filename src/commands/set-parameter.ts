import { WorkingSet } from "../sdfits/select/working-set";
import { parameter, type Parameter, type Settings } from "./parameters";

/** Give the value to `workspace.sets.named`. */
export function workingSet<const S extends Settings<WorkingSet | string>>(
  settings: S,
): Parameter<WorkingSet | string, S> {
  const coerce = (value: unknown) => (value instanceof WorkingSet || typeof value === "string" ? value : undefined);
  return parameter({ expects: "a working set, or its name in quotes", coerce, completes: "result" }, settings);
}

import type { Reporter } from "../../support/reporter";
import type { ModeName } from "../options";

/** What the scans of one call have in common. */
export interface ScanRequest {
  readonly mode: ModeName;
  /** The call's options, as plain data from which another thread can repeat it. */
  readonly options: object;
  /** The call as it would be typed, for the history. */
  readonly call: string;
  readonly eqweight: boolean;
  readonly reporter: Reporter;
}

import { findScan } from "../../calibration/scan-search";
import { describeScan } from "../../sdfits/listings/scan-info";
import type { ScanInfo } from "../../sdfits/listings/scan-info-type";
import type { Call } from "../builtins/builtin";
import { optionalText, orNoted, workspaceOf } from "./arguments";

/** The scan that the first argument, `instance`, `file` and `timestamp` choose. If there is none, a note says why. */
export function findInfo(call: Call): ScanInfo | undefined {
  return orNoted(call, undefined, () => {
    const { input, console } = workspaceOf(call);
    const { source } = input;
    const { records } = findScan({ source, reporter: console }, call.optionalNumber(0), {
      instance: call.optionalNumber("instance"),
      file: optionalText(call, "file"),
      timestamp: optionalText(call, "timestamp"),
    });
    return describeScan(source, Array.from(records));
  });
}

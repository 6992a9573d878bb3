// GBTIDL's getps calls dcmeantsys.pro and its kin, so a user's own version of one changes every calibration there.
// Our calibration commands do not call them, and must not pass one over in silence.
import type { Runtime } from "./runtime";

const POWER = ["dcmeantsys", "dcaccum"];
const SWITCHED = [...POWER, "dototalpower", "dosigref", "dcsetunits", "get_tau", "get_ap_eff"];

/** The routines that GBTIDL's version of each command rests on. */
const STEPS = new Map([
  ["gettp", [...POWER, "dototalpower"]],
  ["getcal", [...POWER, "docal"]],
  ["getps", [...SWITCHED, "dofullsigref"]],
  ["getsigref", [...SWITCHED, "dofullsigref"]],
  ["getfs", [...SWITCHED, "dofreqswitch", "dcfold"]],
  ["getnod", [...SWITCHED, "donod"]],
  ["getbs", [...SWITCHED, "donod"]],
]);

export function warnOfOwnSteps({ routines, console }: Runtime, command: string): void {
  const isOwn = (name: string) =>
    (["function", "procedure"] as const).some(
      (kind) => routines.known(name, kind)?.origin === "user" || routines.replacementOf(name, kind) !== undefined,
    );
  const own = STEPS.get(command)?.filter(isOwn) ?? [];
  if (own.length === 0) return;
  console.warn(
    `The built-in ${command} does not call your own ${own.join(" or ")}, as GBTIDL's would. ` +
      `For that, add copies of ${command}.pro and of the routines through which it calls yours.`,
  );
}

// GBTIDL's getps calls dcmeantsys.pro and its kin, so a user's own version of one changes every calibration there.
// Our calibration commands do not call them, and must not pass one over in silence.
import type { CommandKind } from "../../commands/command";
import type { Reporter } from "../../support/reporter";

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

interface KnownRoutines {
  known(name: string, kind: CommandKind): { readonly origin: string } | undefined;
  replacementOf(name: string, kind: CommandKind): string | undefined;
}

export function warnOfOwnSteps(command: string, routines: KnownRoutines, reporter: Reporter): void {
  const isOwn = (name: string) =>
    (["function", "procedure"] as const).some(
      (kind) => routines.known(name, kind)?.origin === "user" || routines.replacementOf(name, kind) !== undefined,
    );
  const own = STEPS.get(command)?.filter(isOwn) ?? [];
  if (own.length === 0) return;
  reporter.warn(
    `The built-in ${command} does not call your own ${own.join(" or ")}, as GBTIDL's would. ` +
      `For that, add copies of ${command}.pro and of the routines through which it calls yours.`,
  );
}

// The check with which each of GBTIDL's calibration procedures begins.
import { INTENSITY_UNITS } from "../../spectrum/intensity-units";
import { checkBeams } from "../../calibration/modes/nod-beams";
import { pairOf } from "../../calibration/scan-search";
import { samplerTable } from "../../sdfits/listings/scan-info";
import type { ScanInfo } from "../../sdfits/listings/scan-info-type";
import type { RecordSource } from "../../sdfits/record-source";
import { requireRecords } from "../../sdfits/select/selection";
import { UserError } from "../../support/user-error";
import { func, type Call, type Declaration } from "../builtins/builtin";
import { fromHost } from "../values/host";
import { structureOf } from "../values/structures";
import { STRING } from "../values/types";
import { countOf, long, typeOf } from "../values/values";
import { int, note, optionalText, orNoted, workspaceOf } from "./arguments";
import { findInfo } from "./find-info";

/** The least and greatest value of the keywords that take one whole number. */
const INTEGER_LIMITS: Record<string, readonly [number, number]> = {
  intnum: [0, Infinity],
  ifnum: [0, Infinity],
  fdnum: [0, Infinity],
  plnum: [0, Infinity],
  instance: [0, Infinity],
  refinstance: [0, Infinity],
  bswitch: [0, 2],
  sig_state: [0, 1],
};

function requireValidKeywords(call: Call): void {
  const refuse = (problem: string, remedy: string) => {
    throw call.error(problem, remedy);
  };
  if (!call.has(0) && !call.has("timestamp")) refuse("no scan was given.", "Give a scan number or timestamp=.");
  if (call.flag("checkref") && !call.has(1) && !call.has("reftimestamp"))
    refuse("no reference scan was given.", "Give its number or reftimestamp=.");
  if (call.has("useflag") && call.has("skipflag")) refuse("useflag and skipflag exclude each other.", "Give one.");
  for (const name of ["units", "sampler", "file", "timestamp", "reffile", "reftimestamp"]) {
    if (call.has(name) && typeOf(call.value(name)) !== STRING) refuse(`${name} must be a string.`, "Put it in quotes.");
  }
  const units = call.text("units", "Ta");
  if (!INTENSITY_UNITS.some((known) => known === units))
    refuse(`units cannot be '${units}'.`, `Choose one of ${INTENSITY_UNITS.join(", ")}.`);
  for (const [name, [least, most]] of Object.entries(INTEGER_LIMITS)) {
    if (countOf(call.optional(name)) > 1) refuse(`${name} must be one number.`, "Loop over its values.");
    const value = call.number(name, least);
    if (!(value >= least && value <= most))
      refuse(
        `${name} cannot be ${value}.`,
        `It must be ${most < Infinity ? `from ${least} to ${most}` : "0 or more"}.`,
      );
  }
  if (optionalText(call, "sampler") && ["ifnum", "fdnum", "plnum"].some((name) => call.has(name)))
    refuse("sampler excludes ifnum, fdnum and plnum.", "Give one or the other.");
}

function noteUnusedKeywords(call: Call): void {
  const units = call.text("units", "Ta");
  // A zenith Tsys needs tau too. The procedures do not pass tsys on, so it is looked for among their variables.
  const { scope, variables } = call.frame;
  const hasTsys = variables[scope.find("tsys") ?? -1]?.value !== undefined;
  if (call.has("tau") && units === "Ta" && !hasTsys) note(call, "tau has no effect with units of Ta and no tsys");
  if (call.has("ap_eff") && (units === "Ta" || units === "Ta*"))
    note(call, "ap_eff has no effect unless the units are Jy");
}

/** What is not given becomes the lowest IF, then feed, then polarization that has data. */
function chosenBeam(call: Call, source: RecordSource, info: ScanInfo | undefined) {
  const [ifnum, fdnum, plnum] = ["ifnum", "fdnum", "plnum"].map((name) => call.optionalNumber(name));
  const beams = info
    ? samplerTable(source, requireRecords(source, { ifnum, fdnum, plnum }, { among: info.records }))
    : [];
  const sampler = optionalText(call, "sampler");
  if (!sampler) return beams[0] ?? { ifnum: ifnum ?? 0, fdnum: fdnum ?? 0, plnum: plnum ?? 0 };
  const trackedFeed = beams.find((beam) => beam.sampler === sampler)?.fdnum ?? 0;
  return { ifnum: -1, plnum: -1, fdnum: call.flag("twofeeds") ? trackedFeed : -1 };
}

/** GBTIDL takes fdnum 0 to be on the source unless told otherwise, which may turn the line upside down. */
function warnOfSwappedBeams(call: Call, source: RecordSource, info: ScanInfo, fdnum: number): void {
  if (info.procedure !== "Nod" || info.fdnums.join() !== "0,1") return;
  const observation = { source, reporter: workspaceOf(call).console };
  try {
    checkBeams(observation, pairOf(observation, info), [fdnum, 1 - fdnum]);
  } catch (error) {
    // The procedure reports a missing partner itself.
    if (!(error instanceof UserError)) throw error;
  }
}

/** A scan that is missing passes, with an info of -1: the procedures test that themselves. */
function checkArguments(call: Call): boolean {
  const { source } = workspaceOf(call).input;
  requireValidKeywords(call);
  if (!call.flag("quiet")) noteUnusedKeywords(call);
  const info = findInfo(call);
  call.give("info", () => fromHost(info) ?? long(-1));
  const { ifnum, plnum, fdnum } = chosenBeam(call, source, info);
  if (info && call.flag("twofeeds")) warnOfSwappedBeams(call, source, info, fdnum);
  const given = (name: string, fallback: number) => [name, long(call.integer(name, fallback))] as const;
  call.give("ret", () =>
    structureOf([
      ["ifnum", long(ifnum)],
      ["plnum", long(plnum)],
      ["fdnum", long(fdnum)],
      ["sampler", call.text("sampler", "")],
      given("instance", 0),
      ...(call.flag("checkref") ? [given("refinstance", 0)] : []),
      given("bswitch", 0),
      given("sig_state", -1),
    ]),
  );
  return true;
}

export const routines = (): Declaration[] => [
  func(
    "check_calib_args([scan], [refscan], intnum=, ifnum=, plnum=, fdnum=, sampler=, /eqweight, units=, bswitch=, " +
      "/quiet, /keepints, useflag=, skipflag=, instance=, file=, timestamp=, refinstance=, reffile=, reftimestamp=, " +
      "/checkref, tau=, ap_eff=, /twofeeds, sig_state=, ret=, info=)",
    (call) => int(orNoted(call, false, () => checkArguments(call))),
  ),
];

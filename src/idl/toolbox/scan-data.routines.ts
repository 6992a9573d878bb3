// How copies of GBTIDL's calibration procedures check their arguments, and find and read their scans.
import { findScan } from "../../calibration/scan-search";
import { describeScan, samplerTable, scanInfo } from "../../sdfits/listings/scan-info";
import type { ScanInfo } from "../../sdfits/listings/scan-info-type";
import type { RecordSource } from "../../sdfits/record-source";
import { requireRecords, selectRecords, type Selection } from "../../sdfits/select/selection";
import { INTENSITY_UNITS } from "../../calibration/arithmetic/units";
import { describeIntegers } from "../../support/number-lists";
import { func, type Call, type Declaration } from "../builtins/builtin";
import { flagChoiceIn } from "../runtime/io-methods";
import { numbersOf, toNumber, toText } from "../values/convert";
import { fromHost, toHost } from "../values/host";
import { readField, structureOf } from "../values/structures";
import { STRING, STRUCT } from "../values/types";
import { countOf, long, typeOf, type Value } from "../values/values";
import { int, note, optionalNumber, optionalText, orNoted, workspaceOf } from "./arguments";

const NOT_FOUND = long(-1);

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

function findInfo(call: Call): ScanInfo | undefined {
  return orNoted(call, undefined, () => {
    const { input, console } = workspaceOf(call);
    const { source } = input;
    const { records } = findScan({ source, reporter: console }, optionalNumber(call, 0), {
      instance: optionalNumber(call, "instance"),
      file: optionalText(call, "file"),
      timestamp: optionalText(call, "timestamp"),
    });
    return describeScan(source, Array.from(records));
  });
}

/** Among repeats of the partner's number, the next in time in the direction in which it lies. */
function findPartner(call: Call): Value {
  const info = call.value(0);
  if (typeOf(info) !== STRUCT || countOf(info) > 1) throw call.error("it needs one structure from scan_info.");
  const { input, output } = workspaceOf(call);
  const step = toNumber(readField(info, "procseqn"));
  if (step !== 1 && step !== 2) return NOT_FOUND;
  const source = call.flag("keep") ? output.source : input.source;
  const direction = step === 1 ? 1 : -1;
  const own = toText(readField(info, "timestamp"));
  const candidates = scanInfo(source, toNumber(readField(info, "scan")) + direction)
    .filter(({ timestamp }) => (direction > 0 ? timestamp >= own : timestamp <= own))
    .sort((a, b) => (a.timestamp < b.timestamp ? -direction : direction));
  const file = toText(readField(info, "file"));
  const partner = candidates.find(({ records }) => selectRecords(source, { file }, { among: records }).length > 0);
  return partner?.procseqn === 3 - step ? (fromHost(partner) as Value) : NOT_FOUND;
}

function recordsOfInfo(call: Call, source: RecordSource): Int32Array {
  const field = (tag: string) => readField(call.value(0), tag);
  const among = Int32Array.from(numbersOf(field("records"))).filter((record) => record < source.recordCount);
  return requireRecords(source, { scan: toNumber(field("scan")), timestamp: toText(field("timestamp")) }, { among });
}

/** The rows of one feed, or with /twofeeds those of `fdnum` and then those of the other feed. */
function calibrationRecords(call: Call, source: RecordSource): Int32Array {
  const among = recordsOfInfo(call, source);
  const sampler = optionalText(call, 4);
  const sigState = call.integer("sig_state", -1);
  const phase = {
    int: toHost(call.optional("intnum")),
    sig: sigState < 0 ? undefined : Number(sigState !== 0),
    wcalpos: toHost(call.optional("wcalpos")),
    subref: toHost(call.optional("subref")),
  } as Selection;
  const beam = sampler ? { sampler } : { ifnum: call.integer(1), plnum: call.integer(2), fdnum: call.integer(3) };
  if (!call.flag("twofeeds")) return requireRecords(source, { ...beam, ...phase }, { among });

  const feeds = describeIntegers(samplerTable(source, among).map(({ fdnum }) => fdnum));
  if (feeds !== "0, 1") {
    throw call.error(
      `/twofeeds needs exactly fdnum 0 and 1, and this scan has ${feeds}.`,
      "The built-in getnod takes any two feeds; so does a call for each feed.",
    );
  }
  const [first] = requireRecords(source, { ...beam, ...phase }, { among });
  const [ifnum, plnum] = (["ifnum", "plnum"] as const).map((name) => source.numbers(name)[first]);
  const fdnum = call.integer(3) === 1 ? [1, 0] : [0, 1];
  return selectRecords(source, { ifnum, plnum, fdnum, ...phase }, { among });
}

function readCalibrationData(call: Call): Value {
  const { input } = workspaceOf(call);
  const spectra = orNoted(call, [], () => {
    const { source } = input;
    return input.fetchAll(source, calibrationRecords(call, source), flagChoiceIn(call.keywords));
  });
  call.give(5, () => long(spectra.length));
  return spectra.length > 0 ? (fromHost(spectra) as Value) : NOT_FOUND;
}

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
  // A zenith Tsys needs tau too, but the procedures do not pass tsys on, so only a reminder is possible.
  if (call.has("tau") && units === "Ta") note(call, "with units of Ta, tau has no effect unless tsys is given");
  if (call.has("ap_eff") && units !== "Jy") note(call, "ap_eff has no effect unless the units are Jy");
}

/** What is not given becomes the lowest IF, then feed, then polarization that has data. */
function chosenBeam(call: Call, source: RecordSource, info: ScanInfo | undefined) {
  const [ifnum, fdnum, plnum] = ["ifnum", "fdnum", "plnum"].map((name) => optionalNumber(call, name));
  const beams = info
    ? samplerTable(source, requireRecords(source, { ifnum, fdnum, plnum }, { among: info.records }))
    : [];
  const sampler = optionalText(call, "sampler");
  if (!sampler) return beams[0] ?? { ifnum: ifnum ?? 0, fdnum: fdnum ?? 0, plnum: plnum ?? 0 };
  const trackedFeed = beams.find((beam) => beam.sampler === sampler)?.fdnum ?? 0;
  return { ifnum: -1, plnum: -1, fdnum: call.flag("twofeeds") ? trackedFeed : -1 };
}

/** A scan that is missing passes, with an info of -1: the procedures test that themselves. */
function checkArguments(call: Call): boolean {
  const { source } = workspaceOf(call).input;
  requireValidKeywords(call);
  if (!call.flag("quiet")) noteUnusedKeywords(call);
  const info = findInfo(call);
  call.give("info", () => fromHost(info) ?? NOT_FOUND);
  const { ifnum, plnum, fdnum } = chosenBeam(call, source, info);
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
  func("find_scan_info([scan], timestamp=, instance=, file=)", (call) => fromHost(findInfo(call)) ?? NOT_FOUND),
  func("find_paired_info(info, /keep)", (call) => orNoted<Value>(call, NOT_FOUND, () => findPartner(call))),
  func(
    "get_calib_data(info, ifnum, plnum, fdnum, [sampler], [count], intnum=, useflag=, skipflag=, /twofeeds, " +
      "sig_state=, wcalpos=, subref=)",
    readCalibrationData,
  ),
  func(
    "check_calib_args([scan], [refscan], intnum=, ifnum=, plnum=, fdnum=, sampler=, /eqweight, units=, bswitch=, " +
      "/quiet, /keepints, useflag=, skipflag=, instance=, file=, timestamp=, refinstance=, reffile=, reftimestamp=, " +
      "/checkref, tau=, ap_eff=, /twofeeds, sig_state=, ret=, info=)",
    (call) => int(orNoted(call, false, () => checkArguments(call))),
  ),
];

// How copies of GBTIDL's calibration procedures find and read their scans.
import { samplerTable, scanInfo } from "../../sdfits/listings/scan-info";
import type { RecordSource } from "../../sdfits/record-source";
import { requireRecords, selectRecords, type Selection } from "../../sdfits/select/selection";
import { describeIntegers } from "../../support/number-lists";
import { func, type Call, type Declaration } from "../builtins/builtin";
import { flagChoiceIn } from "../runtime/io-methods";
import { numbersOf, toNumber, toText } from "../values/convert";
import { fromHost, toHost } from "../values/host";
import { readField } from "../values/structures";
import { STRUCT } from "../values/types";
import { countOf, long, typeOf, type Value } from "../values/values";
import { optionalText, orNoted, workspaceOf } from "./arguments";
import { findInfo } from "./find-info";

const NOT_FOUND = long(-1);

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

export const routines = (): Declaration[] => [
  func("find_scan_info([scan], timestamp=, instance=, file=)", (call) => fromHost(findInfo(call)) ?? NOT_FOUND),
  func("find_paired_info(info, /keep)", (call) => orNoted<Value>(call, NOT_FOUND, () => findPartner(call))),
  func(
    "get_calib_data(info, ifnum, plnum, fdnum, [sampler], [count], intnum=, useflag=, skipflag=, /twofeeds, " +
      "sig_state=, wcalpos=, subref=)",
    readCalibrationData,
  ),
];

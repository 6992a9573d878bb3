// One integration of a nod, and the line that a calibration procedure ends with.
import { INTENSITY_UNITS } from "../../spectrum/intensity-units";
import { calibrateAgainst, combineDiodeStates, withZenithTsys } from "../../calibration/container-steps";
import { formatBlankCounts, formatSummaryLine, meanTsysK } from "../../calibration/results/summary-line";
import { summarize } from "../../numeric/statistics";
import { Accumulator } from "../../spectrum/averaging/accumulator";
import { procedure, type Call, type Declaration } from "../builtins/builtin";
import { storeOutput } from "../runtime/command-callee";
import { fromHost } from "../values/host";
import { FLOAT } from "../values/types";
import { countOf, dimsOf, fromNumbers, type Value } from "../values/values";
import { filledContainer, int, note, workspaceOf } from "./arguments";

/** Where the diode-off phase of each total power stands among donod's arguments. The diode-on phase follows it. */
const FIRST_SIGNAL = 1;
const FIRST_REFERENCE = 3;
const SECOND_REFERENCE = 5;
const SECOND_SIGNAL = 7;

function singleNumber(call: Call, name: string): number | undefined {
  if (countOf(call.optional(name)) <= 1) return call.optionalNumber(name);
  note(call, `${name} must be a single number, so it is not used`);
  return undefined;
}

function calibrateNod(call: Call): void {
  const [tcalK, tsys, tau] = ["tcal", "tsys", "tau"].map((name) => singleNumber(call, name));
  const totalPower = (position: number, isFinished = false) => {
    const off = filledContainer(call, position);
    const power = isFinished ? off : combineDiodeStates(off, filledContainer(call, position + 1), "totalPower", tcalK);
    return withZenithTsys(power, { tsys, tau });
  };
  const signals = [FIRST_SIGNAL, SECOND_SIGNAL].map((position) => totalPower(position));
  const references = [FIRST_REFERENCE, SECOND_REFERENCE].map((position) => totalPower(position, call.flag("avgref")));
  const beams = signals.map((signal, i) => calibrateAgainst(signal, references[i], call.integer(9, 1)));

  // The beams differ in feed, and may in frequency, by design.
  const reporter = { warn: () => undefined, progress: () => undefined };
  const sum = new Accumulator();
  for (const beam of beams) sum.add(beam, { weights: call.flag("eqweight") ? "none" : "tsys", reporter });
  const result = sum.n > 0 ? sum.average() : beams[0];
  storeOutput(call.runtime, call.args[0], fromHost(result) as Value, call.builtin.name);
  const inOrderOfScans = [signals[0], references[1], references[0], signals[1]];
  call.give(10, () =>
    fromNumbers(
      FLOAT,
      inOrderOfScans.map((power) => power.tsys),
    ),
  );
  call.give("single_beam", () => int(sum.n === 1));
}

/** The mean of each column of `tsysints[integration, column]`. Beam switching pools its two halves. */
function sideTemperaturesK(call: Call): number[] {
  const [length, count = 1] = dimsOf(call.optional("tsysints"));
  if (length === undefined) return [];
  const all = Array.from(call.numbers("tsysints"));
  const columns = Array.from({ length: count }, (_, i) => all.slice(i * length, (i + 1) * length));
  const half = count >> 1;
  const isPooled = call.optionalNumber("bswitch") === 0;
  const pooled = isPooled ? columns.slice(0, half).map((column, i) => [...column, ...columns[half + i]]) : columns;
  return pooled.map((values) => meanTsysK(values, call.flag("eqweight")));
}

/** With sampler= the procedures pass -1. By then their result is in buffer 0, and it knows the number. */
function beamNumber(
  call: Call,
  name: string,
  field: "if_number" | "feed_num" | "polarization_num",
): number | undefined {
  const given = call.optionalNumber(name);
  const [result] = workspaceOf(call).g.s;
  return given === -1 && result.nchan > 0 && result.scan_number === call.integer(0) ? result[field] : given;
}

function printSummary(call: Call): void {
  const mean = (name: string) => (call.has(name) ? summarize(call.numbers(name)).mean : undefined);
  const units = call.text(2, "");
  const blanks = formatBlankCounts({
    integrations: call.integer("missingints", 0),
    referenceBeam: call.optionalNumber("missingrefints"),
    oneFeed: call.integer("missingbeams", 0),
  });
  const summary = formatSummaryLine({
    scan: call.integer(0),
    referenceScan: call.optionalNumber("refscan"),
    ifnum: beamNumber(call, "ifnum", "if_number"),
    fdnum: beamNumber(call, "fdnum", "feed_num"),
    plnum: beamNumber(call, "plnum", "polarization_num"),
    units: INTENSITY_UNITS.find((known) => known === units),
    tau: units === "Ta" ? undefined : mean("tauints"),
    apertureEfficiency: mean("apeffints"),
    tsysK: call.number(1),
    sideTsysK: sideTemperaturesK(call),
  });
  workspaceOf(call).console.print([...blanks, summary].join("\n"));
}

export const routines = (): Declaration[] => [
  procedure(
    "donod, result, sig1_off, sig1_on, ref1_off, ref1_on, ref2_off, ref2_on, sig2_off, sig2_on, [smoothref], " +
      "[ret_tsys], /avgref, tsys=, tau=, tcal=, /eqweight, single_beam=",
    calibrateNod,
  ),
  procedure(
    "calsummary, scan, tsys, [units], tsysints=, tauints=, apeffints=, missingints=, missingbeams=, missingrefints=, " +
      "/eqweight, bswitch=, refscan=, ifnum=, plnum=, fdnum=",
    printSummary,
  ),
];

// How a scan was observed, judged from its headers alone. Calibration, quicklook and the plotter's page all ask here.
import type { RecordSource } from "../sdfits/record-source";

/** Each mode, and the command that puts such a scan into buffer 0. */
export const MODE_COMMANDS = {
  "position switching": "getps",
  "frequency switching": "getfs",
  nodding: "getnod",
  "beam switching": "getbs",
  "sub-beam nodding": "subbeamnod",
  /** Already in kelvins or janskys. */
  calibrated: "gettp",
  /** The loads, which serve other scans. */
  vane: "gettp",
  sky: "gettp",
  "calibration sequence": "gettp",
  /** An off position with no partner of its own, as for a map. */
  reference: "gettp",
  /** Nothing says what it is to be calibrated against. */
  "total power": "gettp",
} as const;

export type ObservingMode = keyof typeof MODE_COMMANDS;

const isNamed = (text: string, ...names: readonly string[]) =>
  names.some((name) => name.toUpperCase() === text.trim().toUpperCase());

export function hasProcedure(source: RecordSource, record: number, names: readonly string[]): boolean {
  return isNamed(source.value("procedure", record), ...names);
}

/** The procedures of each mode that has its own. */
export const PROCEDURES = {
  positionSwitching: ["OnOff", "OffOn"],
  nodding: ["Nod"],
  subBeamNodding: ["SubBeamNod"],
} as const;

/** An OnOff scan that also switches in frequency says so only in the last field of OBSMODE. */
export function isFrequencySwitched(source: RecordSource, record: number): boolean {
  return (["switch_state", "switch_sig"] as const).some((name) => /^FSW/i.test(source.value(name, record)));
}

/** Whether the second scan of a position-switched pair is the one on the source. */
export function isOffFirst(source: RecordSource, record: number): boolean {
  return hasProcedure(source, record, ["OffOn"]);
}

export function isOffPosition(source: RecordSource, record: number): boolean {
  return (
    isNamed(source.value("procscan", record), "OFF") || isNamed(source.value("switch_state", record), "PSWITCHOFF")
  );
}

/** Whether this integration of a sub-beam nod was taken between the two positions. */
export function isSubreflectorMoving(source: RecordSource, record: number): boolean {
  return source.numbers("subref")[record] === 0 && hasProcedure(source, record, PROCEDURES.subBeamNodding);
}

/** A map can be in any mode, so this is a question of its own. */
export function isMap(source: RecordSource, record: number): boolean {
  return isNamed(source.value("proctype", record), "MAP") || /map|daisy/i.test(source.value("procedure", record));
}

export function isVane(source: RecordSource, record: number): boolean {
  return isNamed(source.value("source", record), "VANE") || isNamed(source.value("calposition", record), "VANE");
}

export function isSky(source: RecordSource, record: number): boolean {
  return isNamed(source.value("source", record), "SKY");
}

/** Data with no units are raw only if they name an observing procedure. */
export function isInCounts(source: RecordSource, record: number): boolean {
  const units = source.value("units", record).trim();
  return units === "" ? source.value("procedure", record) !== "" : /^counts?$/i.test(units);
}

/** Whether the records hold both states of the noise diode ("cal"), or both switching phases ("sig"). */
export function takesBothStates(source: RecordSource, records: ArrayLike<number>, column: "cal" | "sig"): boolean {
  const states = source.texts(column);
  for (let i = 1; i < records.length; i++) if (states[records[i]] !== states[records[0]]) return true;
  return false;
}

/** `records` are those of one scan, or a part of them that has all its phases, such as one IF. */
export function observingMode(source: RecordSource, records: ArrayLike<number>): ObservingMode {
  const first = records[0];
  if (!isInCounts(source, first) && !takesBothStates(source, records, "cal")) return "calibrated";
  if (hasProcedure(source, first, ["CALSEQ"])) return "calibration sequence";
  if (isVane(source, first)) return "vane";
  if (isSky(source, first)) return "sky";
  const switches = takesBothStates(source, records, "sig");
  if (switches && isFrequencySwitched(source, first)) return "frequency switching";
  if (hasProcedure(source, first, PROCEDURES.subBeamNodding)) return "sub-beam nodding";
  if (hasProcedure(source, first, PROCEDURES.nodding)) return switches ? "beam switching" : "nodding";
  if (hasProcedure(source, first, PROCEDURES.positionSwitching)) return "position switching";
  return isOffPosition(source, first) && !switches ? "reference" : "total power";
}

// The methods of GBTIDL's I/O objects, as GUIDE calls them. They give longs, and -1 for nothing.
import fs from "node:fs";
import path from "node:path";
import { flagOptions } from "../../commands/selection-options";
import type { ListingStyle } from "../../sdfits/listings/listing";
import { COORDINATE_MODES } from "../../sdfits/read/header-fields";
import type { FlagChoice } from "../../sdfits/record-source";
import { Spectrum } from "../../spectrum/spectrum";
import { didYouMean } from "../../support/names";
import { expandHome } from "../../support/paths";
import { UserError } from "../../support/user-error";
import type { RecordIo, RecordIoKeywords } from "../../workspace/record-io";
import { toNumber, toText } from "../values/convert";
import { fromHost, toHost } from "../values/host";
import { fieldsOf, structuresIn } from "../values/structures";
import { countOf, long, type Value, type Variable } from "../values/values";
import type { Keywords } from "./frames/frame";
import { isExtra } from "./frames/keywords";

interface MethodCall {
  readonly io: RecordIo;
  readonly args: readonly Variable[];
  readonly keywords: Keywords;
}

type Method = (call: MethodCall) => Value | undefined;

const NONE = long(-1);

/** `set_file_path` names the folder of the file that is named next. */
const folders = new WeakMap<RecordIo, string>();

const orNone = (list: ArrayLike<unknown>): Value => (list.length > 0 ? (fromHost(list) as Value) : NONE);

function give(variable: Variable | undefined, value: Value): void {
  if (variable) variable.value = value;
}

function argument({ args }: MethodCall, position: number): Value {
  const value = args[position]?.value;
  if (value !== undefined) return value;
  throw new UserError(`Argument ${position + 1} of the method is missing or undefined.`, "See docs/toolbox.md.");
}

/** `useflag` and `skipflag`, as the commands take them. */
export function flagChoiceIn(keywords: Keywords): FlagChoice {
  const [useflag, skipflag] = (["useflag", "skipflag"] as const).map((name) => {
    const given = toHost(keywords.get(name)?.value);
    const choice = given === undefined ? undefined : flagOptions[name].coerce(given);
    if (given === undefined || choice !== undefined) return choice;
    throw new UserError(`${name} cannot be ${String(given)}.`, `It must be ${flagOptions[name].expects}.`);
  });
  return { useflag, skipflag };
}

function criteriaOf({ keywords }: MethodCall): RecordIoKeywords {
  const given = [...keywords].flatMap(([name, { value }]) => {
    if (countOf(value) === 0) return [];
    return isExtra(name) ? fieldsOf(structuresIn(value as Value)[0]) : [[name, value] as const];
  });
  return Object.fromEntries(given.map(([name, value]) => [name, toHost(value)]));
}

/** Scripts probe with it, so a criterion that cannot be used draws a warning and selects nothing. */
function recordNumbers(call: MethodCall): Value {
  try {
    return orNone(call.io.get_index(criteriaOf(call)));
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    call.io.files.console.warn(`${error.message} ${error.remedy}`);
    return NONE;
  }
}

function readRecords(call: MethodCall): Value {
  const { records, spectra } = call.io.fetch(criteriaOf(call));
  give(call.args[0], long(spectra.length));
  give(call.args[1], orNone(records));
  return orNone(spectra);
}

function describeScans(call: MethodCall): Value {
  const file = countOf(call.args[1]?.value) > 0 ? toText(argument(call, 1)) : undefined;
  const found = call.io.scanInfo(toNumber(argument(call, 0)), file);
  give(call.keywords.get("count"), long(found.length));
  return found.length === 1 ? (fromHost(found[0]) as Value) : orNone(found);
}

function spectraToWrite(call: MethodCall): Spectrum[] {
  const spectra: unknown[] = [toHost(argument(call, 0))].flat();
  if (spectra.every((dc): dc is Spectrum => dc instanceof Spectrum && !dc.isContinuum && dc.nchan > 0)) return spectra;
  throw new UserError("Only spectra that hold data can be written.", "Give containers, such as those of getchunk.");
}

function saveInSlot(call: MethodCall): void {
  const { output, files } = call.io;
  give(call.args[2], long(0));
  output.save(toNumber(argument(call, 1)), spectraToWrite(call)[0], { overwrite: !files.g.sprotect });
  give(call.args[2], long(1));
}

function openNamedFile(call: MethodCall): void {
  const name = expandHome(toText(argument(call, 0)));
  call.io.open(path.isAbsolute(name) ? name : path.join(folders.get(call.io) ?? "", name));
}

function listRecords(call: MethodCall): void {
  const { columns, sortcol, verbose, ...criteria } = criteriaOf(call) as RecordIoKeywords & Record<string, unknown>;
  const [first, last] = [0, 1].map((i) => (countOf(call.args[i]?.value) > 0 ? toNumber(argument(call, i)) : ""));
  const style = {
    columns: columns === undefined ? [] : [columns].flat().map(String),
    sortcol,
    verbose: Boolean(verbose),
  };
  const listing = call.io.listing({ index: `${first}:${last}`, ...criteria }, style as ListingStyle);
  call.io.files.console.print(listing);
}

function protectSlots({ io }: MethodCall, isProtected: boolean): undefined {
  io.files.g.sprotect = Number(isProtected);
}

const axisType = (call: MethodCall, position: number) => toText(argument(call, position)).trim();

const METHODS: Record<string, Method> = {
  is_data_loaded: ({ io }) => long(Number(io.is_data_loaded())),
  get_num_index_rows: ({ io }) => long(io.get_num_index_rows()),
  get_index: recordNumbers,
  get_index_scans: (call) => orNone(call.io.get_index_scans(criteriaOf(call))),
  get_index_values: (call) => orNone(call.io.get_index_values(toText(argument(call, 0)), criteriaOf(call))),
  get_spectra: readRecords,
  get_continua: readRecords,
  get_scan_info: describeScans,
  get_last_record: ({ io }) => long(io.lastRecord),
  write_spectra: (call) => void call.io.output.append(spectraToWrite(call)),
  nsave_spectrum: (call) => void saveInSlot(call),
  set_sprotect_on: (call) => protectSlots(call, true),
  set_sprotect_off: (call) => protectSlots(call, false),
  list: (call) => void listRecords(call),
  set_file: (call) => void openNamedFile(call),
  set_output_file: (call) => void openNamedFile(call),
  set_file_path: (call) => void folders.set(call.io, expandHome(toText(argument(call, 0)))),
  // An index is never read, and the one that is written always has the name of its FITS file.
  set_index_file_name: () => undefined,
  file_exists: (call) => long(Number(fs.existsSync(expandHome(toText(argument(call, 0)))))),
  coord_mode_from_types: (call) => COORDINATE_MODES.get(`${axisType(call, 0)}/${axisType(call, 1)}`) ?? "OTHER",
  format_sdfits_freq_type: (call) => axisType(call, 0).slice("FREQ-".length),
};

export function ioMethod(name: string): Method {
  if (Object.hasOwn(METHODS, name)) return METHODS[name];
  const known = Object.keys(METHODS);
  throw new UserError(
    `The method ${name} is not supported by this object.`,
    `${didYouMean(name, known)}It has ${known.join(", ")}. Flags are set and listed by the commands.`,
  );
}

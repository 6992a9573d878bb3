import {
  chooseScan,
  defineCommand,
  integer,
  output,
  requireRecords,
  samplerTable,
  scanInfo,
  scanNumbers,
  selectionOptions,
  selectRecords,
  text,
  toggle,
  UserError,
  type Workspace,
} from "../../src/index";
import { instanceOptions, keepOption, recordsOf } from "../parts/records";

const scan = integer({ help: "The scan number." });
const quiet = toggle({ help: "Say nothing if there is no match." });

function hasRecords({ g }: Workspace, keep: boolean): boolean {
  return (keep ? g.lineoutio : g.line ? g.lineio : g.contio).is_data_loaded();
}

/** Scripts probe with these functions, so what is absent gives a warning and a marked value, not a failure. */
function orElse<T, U>(workspace: Workspace, isQuiet: boolean, absent: U, find: () => T): T | U {
  try {
    return find();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    if (!isQuiet) workspace.console.warn(`${error.message} ${error.remedy}`);
    return absent;
  }
}

export const scan_info = defineCommand({
  name: "scan_info",
  kind: "function",
  summary: "Return what a scan holds: a structure, an array of them if its number recurs, or -1.",
  details:
    "The fields are scan, procseqn, procedure, timestamp, file, n_integrations, n_feeds, n_ifs, n_polarizations, " +
    "n_channels, n_samplers, n_switching_states, n_cal_states, n_sig_states, n_wcalpos, wcalpos, fdnums, ifnums, " +
    "plnums, iftable, polarizations, feeds, samplers, bandwidth, bandwidths, n_sampints, index_start, nrecords and " +
    "records. n_sampints counts the integrations of each sampler, and bandwidths gives Hz for each IF. " +
    "iftable[ifnum, fdnum, plnum] is 1 where there are data. n_channels and bandwidth have one value for each IF " +
    "if the IFs differ. In a directory of banks a scan's records are not consecutive: use records.",
  args: { scan, file: text({ help: "Look only in this FITS file.", optional: true }) },
  options: { ...keepOption, quiet, count: output({ help: "How often the scan occurs.", type: "int32", fallback: 0 }) },
  returns: "int32",
  examples: ["info = scan_info(152)", "print, (scan_info(152)).n_integrations"],
  run(workspace, values, call) {
    call.outputs.count = 0;
    if (values.quiet && !hasRecords(workspace, values.keep)) return -1;
    const source = recordsOf(workspace, values.keep);
    const found = scanInfo(source, values.scan, values.file);
    call.outputs.count = found.length;
    if (found.length > 0) return found.length === 1 ? found[0] : found;
    if (!values.quiet) selectRecords(source, values, { whenNone: (why) => workspace.console.warn(why) });
    return -1;
  },
});

export const get_scan_numbers = defineCommand({
  name: "get_scan_numbers",
  kind: "function",
  summary: "Return the scan numbers of the matching records, in the order of the selection, or -1.",
  args: { count: output({ help: "How many there are.", type: "int32", fallback: 0 }) },
  options: { ...selectionOptions, ...keepOption, unique: toggle({ help: "Each number once, ascending." }) },
  returns: "int32",
  examples: ["scans = get_scan_numbers(n, procedure='OnOff', procseqn=1)"],
  run(workspace, values, call) {
    const inOrder = scanNumbers(recordsOf(workspace, values.keep), values);
    const scans = (values.unique ? inOrder.sort() : inOrder).filter((number, i, all) => number !== all[i - 1]);
    call.outputs.count = scans.length;
    return scans.length > 0 ? scans : -1;
  },
});

export const nrecords = defineCommand({
  name: "nrecords",
  kind: "function",
  summary: "Return the number of records in the input; 0 if none is open.",
  options: keepOption,
  returns: "int32",
  examples: ["print, nrecords()", "print, nrecords(/keep)"],
  run: (workspace, { keep }) => (hasRecords(workspace, keep) ? recordsOf(workspace, keep).recordCount : 0),
});

function lastFetched(workspace: Workspace, keep: boolean) {
  return hasRecords(workspace, keep) ? workspace.input.state.lastFetched[recordsOf(workspace, keep).path] : undefined;
}

export const lastrec = defineCommand({
  name: "lastrec",
  kind: "function",
  summary: "Return the number of the last record read, or -1.",
  options: keepOption,
  returns: "int32",
  examples: ["getrec, lastrec() + 1"],
  run: (workspace, { keep }) => lastFetched(workspace, keep)?.record ?? -1,
});

export const lastscan = defineCommand({
  name: "lastscan",
  kind: "function",
  summary: "Return the number of the scan of the last record read, or -1.",
  options: keepOption,
  returns: "int32",
  examples: ["print, lastscan()"],
  run: (workspace, { keep }) => lastFetched(workspace, keep)?.scan ?? -1,
});

export const showiftab = defineCommand({
  name: "showiftab",
  summary: "Print the combinations of ifnum, fdnum and plnum that a scan has.",
  args: { scan },
  options: keepOption,
  examples: ["showiftab, 152"],
  run(workspace, values) {
    const source = recordsOf(workspace, values.keep);
    requireRecords(source, { scan: values.scan });
    const line = (cells: (number | string)[]) => cells.map((cell) => String(cell).padStart(7)).join(" ");
    return scanInfo(source, values.scan).flatMap(({ records, timestamp }) => {
      const rows = samplerTable(source, records);
      workspace.console.print(`Scan ${values.scan} of ${timestamp}`);
      workspace.console.print(line(["ifnum", "fdnum", "plnum", "pol", "sampler"]));
      for (const row of rows) workspace.console.print(line(Object.values(row)));
      return rows;
    });
  },
});

export const whichsampler = defineCommand({
  name: "whichsampler",
  kind: "function",
  summary: "Return the name of the sampler with an IF, polarization and feed number, or ''.",
  args: {
    scan,
    ifnum: integer({ help: "The spectral window." }),
    plnum: integer({ help: "The polarization number." }),
    fdnum: integer({ help: "The feed number." }),
  },
  options: { ...instanceOptions, quiet },
  examples: ["print, whichsampler(152, 0, 1, 0)"],
  run(workspace, { ifnum, plnum, fdnum, ...choice }) {
    const source = workspace.input.records;
    return orElse(workspace, choice.quiet, "", () => {
      const [first] = requireRecords(source, { ifnum, plnum, fdnum }, { among: chooseScan(source, choice).records });
      return String(source.column("sampler")[first]);
    });
  },
});

export const samplerinfo = defineCommand({
  name: "samplerinfo",
  kind: "function",
  summary: "Return a sampler's [ifnum, plnum, fdnum], or [-1, -1, -1].",
  args: { scan, sampler: text({ help: "The sampler's name." }) },
  options: {
    ...instanceOptions,
    quiet,
    recs: output({ help: "The sampler's records in that scan, or -1.", type: "int32", fallback: -1 }),
  },
  examples: ["print, samplerinfo(152, 'A1_0', recs=records)"],
  run(workspace, { sampler, ...choice }, call) {
    const source = workspace.input.records;
    const records = orElse(workspace, choice.quiet, undefined, () =>
      requireRecords(source, { sampler }, { among: chooseScan(source, choice).records }),
    );
    call.outputs.recs = records ?? -1;
    return Int32Array.from(["ifnum", "plnum", "fdnum"] as const, (name) =>
      records ? Number(source.column(name)[records[0]]) : -1,
    );
  },
});

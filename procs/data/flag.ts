import {
  UserError,
  defineCommand,
  formatFlags,
  integer,
  integers,
  parameter,
  requireRecords,
  selectRecords,
  text,
  toggle,
  type ChannelFlag,
  type OptionValues,
  type RecordSource,
  type ScanFlag,
  type Workspace,
} from "../../src/index";
import { keepOption } from "../parts/records";

export function flaggedSource(workspace: Workspace, command: string, keep: boolean): RecordSource {
  workspace.requireLineMode(command);
  return keep ? workspace.output.source : workspace.input.source;
}

const channelOptions = {
  bchan: integers({ help: "The first channel of each range, from 0. By default the band's first." }),
  echan: integers({ help: "The last channel of each range, included. By default the band's last." }),
  chans: integers({ help: "Single channels, instead of bchan and echan." }),
  chanwidth: integer({ min: 1, help: "An odd number of channels to flag around each of chans; 1 by default." }),
  idstring: text({ default: "unspecified", help: "The name by which unflag, useflag and skipflag know the rule." }),
  ...keepOption,
};

function channelFlag({
  bchan,
  echan,
  chans,
  chanwidth,
  idstring: id,
}: OptionValues<typeof channelOptions>): ChannelFlag {
  if (chans) {
    if (bchan || echan) throw new UserError("chans cannot be given with bchan or echan.", "Give one or the other.");
    const half = ((chanwidth ?? 1) - 1) / 2;
    if (!Number.isInteger(half)) throw new UserError(`chanwidth cannot be ${chanwidth}.`, "It must be an odd number.");
    return { id, channels: chans.map((channel) => [Math.max(0, channel - half), channel + half]) };
  }
  if (chanwidth !== undefined) throw new UserError("chanwidth needs chans.", "Give chans, or use bchan and echan.");
  const [firsts, lasts] = [bchan ?? [-Infinity], echan ?? [Infinity]];
  if (firsts.length !== lasts.length) {
    throw new UserError("bchan and echan must be equally long.", "Give one of each for every range.");
  }
  return { id, channels: firsts.map((first, i) => [first, lasts[i]]) };
}

function warnIfOutsideBand(
  workspace: Workspace,
  source: RecordSource,
  records: Iterable<number>,
  flag: ChannelFlag,
): void {
  const nchan = [...records].reduce((most, record) => Math.max(most, source.numbers("numchn")[record] ?? 0), 0);
  if (flag.channels?.some(([a, b]) => Math.min(a, b) >= nchan || Math.max(a, b) < 0)) {
    workspace.console.warn(`A range lies outside channels 0:${nchan - 1}, and blanks the channel at that end.`);
  }
}

function scansToFlag(source: RecordSource, scan?: readonly number[], scanrange?: readonly number[]): readonly number[] {
  if (scan && !scanrange) return scan;
  if (scan || scanrange?.length !== 2) {
    throw new UserError(
      "flag needs either scans or scanrange=[first, last].",
      "Give one of them; flagrec takes records.",
    );
  }
  const records = requireRecords(source, { scan: `${Math.min(...scanrange)}:${Math.max(...scanrange)}` });
  return [...new Set(Array.from(records, (record) => source.numbers("scan")[record]))];
}

function beamOfSampler(source: RecordSource, flag: ScanFlag, sampler: string): Partial<ScanFlag> {
  if (flag.scans.length !== 1 || flag.plnum || flag.ifnum || flag.fdnum) {
    throw new UserError("sampler needs a single scan, and no plnum, ifnum or fdnum.", "Leave out one or the other.");
  }
  const [record] = requireRecords(source, { scan: flag.scans, sampler });
  const [plnum, ifnum, fdnum] = (["plnum", "ifnum", "fdnum"] as const).map((name) => [source.numbers(name)[record]]);
  return { plnum, ifnum, fdnum };
}

export const flag = defineCommand({
  name: "flag",
  summary: "Blank channels or integrations of some scans whenever they are read.",
  details:
    "The rule is added to the .flag file beside each FITS file that holds the scans; the data never change. " +
    "It hits every cal and sig state, and does not affect spectra that are already in buffers.",
  args: { scan: integers({ optional: true, help: "The scans." }) },
  options: {
    scanrange: integers({ help: "The first and last scan, instead of a list." }),
    intnum: integers({ help: "The integrations; all by default." }),
    plnum: integers({ help: "The polarizations; all by default." }),
    ifnum: integers({ help: "The IFs; all by default." }),
    fdnum: integers({ help: "The feeds; all by default." }),
    sampler: text({ help: "A sampler of a single scan, instead of plnum, ifnum and fdnum." }),
    ...channelOptions,
  },
  examples: ["flag, 152, bchan=3070, echan=3074, idstring='radar'", "flag, scanrange=[152, 153], intnum=0, plnum=1"],
  run(workspace, values) {
    const source = flaggedSource(workspace, "flag", values.keep);
    const asked = { ...values, ...channelFlag(values), scans: scansToFlag(source, values.scan, values.scanrange) };
    const rule = values.sampler === undefined ? asked : { ...asked, ...beamOfSampler(source, asked, values.sampler) };
    source.flags.flagScans(rule);
    const { scans: scan, intnum: int, plnum, ifnum, fdnum } = rule;
    const hit = selectRecords(source, { scan, int, plnum, ifnum, fdnum });
    if (hit.length > 0) warnIfOutsideBand(workspace, source, hit, rule);
    else workspace.console.warn("The rule is stored, but no record has that intnum, plnum, ifnum and fdnum.");
  },
});

export const flagrec = defineCommand({
  name: "flagrec",
  summary: "Blank channels of some records whenever they are read.",
  args: { records: integers({ min: 0, help: "The record numbers, as list shows them." }) },
  options: channelOptions,
  examples: ["flagrec, [0, 1], chans=[100, 200], chanwidth=3"],
  run(workspace, values) {
    const source = flaggedSource(workspace, "flagrec", values.keep);
    const rule = channelFlag(values);
    source.flags.flagRecords(values.records, rule);
    warnIfOutsideBand(workspace, source, values.records, rule);
  },
});

const ruleNames = {
  expects: "an idstring in quotes, or one or more rule numbers",
  coerce(value: unknown): (number | string)[] | undefined {
    const names: unknown[] = ArrayBuffer.isView(value) ? Array.from(value as Int32Array) : [value].flat();
    return names.every((name) => typeof name === "string" || typeof name === "number") ? names : undefined;
  },
  inputType: undefined as string | number | ArrayLike<string | number> | undefined,
};

export const unflag = defineCommand({
  name: "unflag",
  summary: "Take flag rules out of force.",
  details: "Their lines stay in the flag file as comments. The numbers of the remaining rules close up.",
  args: { id: parameter(ruleNames, { optional: true, help: "An idstring, or rule numbers from listflags." }) },
  options: { all: toggle({ help: "Every rule." }), ...keepOption },
  examples: ["unflag, 'radar'", "unflag, [0, 2]", "unflag, /all"],
  run(workspace, { id, all, keep }) {
    const { flags } = flaggedSource(workspace, "unflag", keep);
    const names = all ? flags.ids() : id;
    if (!names) throw new UserError("unflag needs an idstring, rule numbers or /all.", "listflags shows the rules.");
    flags.unflag(names);
  },
});

/** dysh and others store their flags in a column of the FITS file. Returns whether such a column blanks anything. */
function noteStoredMasks({ console }: Workspace, source: RecordSource): boolean {
  const masks = source.storedMasks();
  if (!masks) return false;
  const { columns, recordCount, fewestChannels, mostChannels } = masks;
  const channels = fewestChannels === mostChannels ? mostChannels : `${fewestChannels} to ${mostChannels}`;
  console.note(
    `The ${columns.join(" and ")} column of the data blanks ${channels} channel(s) in ${recordCount} of the ` +
      `${source.recordCount} records. unflag cannot change that; /skipflag reads the data without it.`,
  );
  return true;
}

export const listflags = defineCommand({
  name: "listflags",
  summary: "List the flag rules with their numbers.",
  details: "It also says if a FLAGS or FLAGGED column in the FITS files blanks channels, as in files saved by dysh.",
  args: { idstring: text({ optional: true, help: "Only the rules with this idstring." }) },
  options: {
    summary: toggle({ help: "Align the columns, cutting long values at a +." }),
    origin: toggle({
      help: "Add whether each rule came from the file or was computed by flagspurs, and if it is unsaved.",
    }),
    ...keepOption,
  },
  examples: ["listflags", "listflags, 'VEGAS_SPUR', /summary, /origin"],
  run(workspace, { idstring, summary, origin, keep }) {
    const source = flaggedSource(workspace, "listflags", keep);
    const { flags } = source;
    const listed = flags.list().filter((rule) => (idstring ?? rule.idstring) === rule.idstring);
    const { console } = workspace;
    if (listed.length > 0) console.print(formatFlags(listed, { summary, origin }));
    const hasMasks = noteStoredMasks(workspace, source);
    if (flags.ids().length === 0) console.note(hasMasks ? "There are no flag rules." : "There are no flags.");
    else if (listed.length === 0) {
      console.note(`No flag has the idstring '${idstring}'. The idstrings are ${flags.ids().join(", ")}.`);
    }
    const computed = listed.filter((rule) => rule.origin.startsWith("computed")).length;
    if (computed > 0 && !origin) console.note(`${computed} of these were computed by flagspurs; /origin shows which.`);
    return listed;
  },
});

export const listids = defineCommand({
  name: "listids",
  summary: "List the idstrings of the flag rules.",
  options: { ...keepOption },
  examples: ["listids"],
  run(workspace, { keep }) {
    const source = flaggedSource(workspace, "listids", keep);
    const ids = source.flags.ids();
    if (ids.length > 0) workspace.console.print(ids.join("\n"));
    else if (!noteStoredMasks(workspace, source)) workspace.console.note("There are no flags.");
    return ids;
  },
});

import {
  DataSet,
  UserError,
  bufferNumber,
  choice,
  defineCommand,
  foldSpectra,
  integer,
  reals,
  text,
  toggle,
  type Alignment,
  type Call,
  type ScanBlock,
  type Workspace,
} from "../../src/index";
import {
  commonKeywords,
  fdnum,
  foldKeywords,
  ftol,
  listKeyword,
  numberKeyword,
  scalingKeywords,
  scan,
} from "../parts/calibration-keywords";
import { inputDataSet, instanceOptions } from "../parts/records";

interface Delivery {
  readonly scan?: readonly number[];
  readonly timestamp?: string;
  readonly keepints: boolean;
  readonly quiet: boolean;
  readonly align: Alignment;
}

/** Averages each block into the buffer of its index, and prints the summary of the first. */
function deliver<Values extends Delivery>(
  workspace: Workspace,
  { keepints, align, ...options }: Values,
  { outputs }: Pick<Call, "outputs">,
  calibrate: (dataSet: DataSet, options: Omit<Values, "keepints" | "align">) => ScanBlock | ScanBlock[],
): void {
  const blocks = [calibrate(inputDataSet(workspace, options), options)].flat();
  const reductions = blocks.map((block) => block.reduce(align));
  if (keepints) for (const block of blocks) workspace.output.append(block.integrations());
  reductions.forEach(({ spectrum }, buffer) => workspace.setBuffer(buffer, spectrum));
  const [{ lines, isBlank, record }] = reductions;
  workspace.input.remember(workspace.input.source, record);
  if (!options.quiet) for (const line of lines) workspace.console.print(line);
  if (isBlank) outputs.status = 0;
}

const countsKeywords = { fdnum, ...commonKeywords, ...instanceOptions };
const switchedKeywords = { ...countsKeywords, ...scalingKeywords };
const sig_state = numberKeyword("sig_state", "Only the signal (1) or the reference (0) phase.");

export const getps = defineCommand({
  name: "getps",
  summary: "Calibrate a position-switched pair of scans into buffer 0.",
  details:
    "Either scan of an OnOff or OffOn pair names it. Each integration gives Tsys · (on − off) / off, with the Tsys " +
    "of the off scan, and these are averaged with weights exposure × resolution / Tsys². The summary line shows " +
    "the result's Tsys, then that of the scan on the source.",
  args: { scan },
  options: switchedKeywords,
  examples: ["getps, 32", "getps, 32, plnum=1, units='Jy', smthoff=15", "getps, [32, 34], plnum=[0, 1]"],
  run: (workspace, values, call) => deliver(workspace, values, call, (data, options) => data.getps(options)),
});

export const gettp = defineCommand({
  name: "gettp",
  summary: "Average the total power of a scan, in counts, into buffer 0.",
  details: "Total power is the mean of the two states of the noise diode, which also give Tsys.",
  args: { scan },
  options: {
    ...countsKeywords,
    sig_state,
    cal_state: numberKeyword("cal_state", "Only the rows with the noise diode on (1) or off (0)."),
    wcalpos: text({ help: "Only integrations at this CALPOSITION, such as 'Cold1'." }),
    subref: numberKeyword("subref", "Only integrations with this SUBREF_STATE."),
  },
  examples: ["gettp, 32", "gettp, 32, intnum=0, cal_state=1"],
  run: (workspace, values, call) => deliver(workspace, values, call, (data, options) => data.gettp(options)),
});

export const getcal = defineCommand({
  name: "getcal",
  summary: "Average half of the noise diode's deflection, in counts, into buffer 0.",
  args: { scan },
  options: { ...countsKeywords, sig_state },
  examples: ["getcal, 32"],
  run: (workspace, values, call) => deliver(workspace, values, call, (data, options) => data.getcal(options)),
});

export const getsigref = defineCommand({
  name: "getsigref",
  summary: "Calibrate any scan against any reference scan into buffer 0.",
  details:
    "Integrations are paired by number. With /avgref, or if the scans differ in length, each is calibrated against " +
    "the average of the reference. With no noise diode and no tsys=, vane= or calseq=, the result is the bare " +
    "ratio (sig − ref) / ref, and has no units.",
  args: { sigscan: scan, refscan: integer({ optional: true, help: "The reference scan." }) },
  options: {
    fdnum,
    avgref: toggle({ help: "Average the reference scan first." }),
    ...commonKeywords,
    ...scalingKeywords,
    siginstance: instanceOptions.instance,
    sigfile: instanceOptions.file,
    sigtimestamp: instanceOptions.timestamp,
    refinstance: instanceOptions.instance,
    reffile: instanceOptions.file,
    reftimestamp: instanceOptions.timestamp,
  },
  examples: ["getsigref, 32, 33", "getsigref, [32, 34], 33, /avgref, smthoff=9"],
  run(workspace, values, call) {
    const {
      sigscan: scan,
      refscan: ref,
      siginstance: instance,
      sigfile: file,
      sigtimestamp: timestamp,
      ...rest
    } = values;
    deliver(workspace, { scan, ref, instance, file, timestamp, ...rest }, call, (data, options) =>
      data.getsigref(options),
    );
  },
});

export const getfs = defineCommand({
  name: "getfs",
  summary: "Calibrate and fold a frequency-switched scan into buffer 0.",
  details:
    "Each phase is calibrated against the other, and the reference phase is shifted onto the signal phase and " +
    "averaged with it, integration by integration. With /nofold, or a throw wider than the band, the signal " +
    "phase goes to buffer 0 and the reference phase to buffer 1.",
  args: { scan },
  options: {
    ...switchedKeywords,
    nofold: toggle({ help: "Leave the two phases in buffers 0 and 1." }),
    ...foldKeywords,
  },
  examples: ["getfs, 20", "getfs, 20, plnum=1, /nofold"],
  run: (workspace, values, call) =>
    deliver(workspace, values, call, (data, options) => {
      const block = data.getfs(options);
      return block.isFolded ? block : [block, data.getfs({ ...options, nofold: true, phase: "ref" })];
    }),
});

export const fold = defineCommand({
  name: "fold",
  summary: "Fold the two phases of a frequency-switched spectrum into buffer 0.",
  args: {
    sig: bufferNumber({ default: 0, help: "The buffer with the signal phase." }),
    ref: bufferNumber({ default: 1, help: "The buffer with the reference phase." }),
  },
  options: { ftol, ...foldKeywords },
  examples: ["getfs, 20, /nofold & fold"],
  run(workspace, { sig, ref, ...options }) {
    workspace.requireLineMode("fold");
    if (sig === ref) throw new UserError(`Buffer ${sig} cannot be folded with itself.`, "Give two different buffers.");
    const reporter = workspace.console;
    workspace.replaceCurrent(foldSpectra(workspace.buffer(sig), workspace.buffer(ref), { ...options, reporter }));
  },
});

const nodKeywords = {
  ...switchedKeywords,
  trackfdnum: numberKeyword(
    "trackfdnum",
    "The feed on the source in the first scan. By default found from the feed offsets.",
  ),
  fdnum: listKeyword("fdnum", "Both feeds: the one on the source in the first scan, then the one in the second."),
  tsys: reals({ help: `${scalingKeywords.tsys.settings.help} One for both beams, or one for each.` }),
};

export const getnod = defineCommand({
  name: "getnod",
  summary: "Calibrate a nod between two feeds into buffer 0.",
  details:
    "Each beam is calibrated against itself in the other scan, and the two are averaged. The summary line shows " +
    "the result's Tsys, then those of the two beams in the first scan and in the second.",
  args: { scan },
  options: nodKeywords,
  examples: ["getnod, 62", "getnod, 331, vane=329, tau=0.1, tatm=260", "getnod, 62, fdnum=[2, 6]"],
  run: (workspace, { tsys, ...values }, call) =>
    deliver(workspace, values, call, (data, options) => data.getnod({ ...options, tsys: tsys && [...tsys] })),
});

export const getbs = defineCommand({
  name: "getbs",
  summary: "Calibrate a beam-switched nod into buffer 0.",
  args: { scan },
  options: {
    ...nodKeywords,
    bswitch: numberKeyword("bswitch", "1 for only the SIG F state, 2 for only SIG T; both by default."),
  },
  examples: ["getbs, 10", "getbs, 10, bswitch=2"],
  run: (workspace, { tsys, ...values }, call) =>
    deliver(workspace, values, call, (data, options) => data.getbs({ ...options, tsys: tsys && [...tsys] })),
});

const subBeamKeywords = {
  ...switchedKeywords,
  subref: numberKeyword("subref", "The SUBREF_STATE, 1 or -1, in which the feed is on the source."),
};

export const subbeamnod = defineCommand({
  name: "subbeamnod",
  summary: "Calibrate a sub-beam nod into buffer 0.",
  details: "Integrations taken while the subreflector moves are left out.",
  args: { scan },
  options: {
    ...subBeamKeywords,
    method: choice(["cycle", "scan"], {
      help: "Calibrate each cycle of the subreflector (the default), or the whole scan.",
    }),
  },
  examples: ["subbeamnod, 43, fdnum=1", "subbeamnod, 43, fdnum=1, method='scan'"],
  run: (workspace, values, call) => deliver(workspace, values, call, (data, options) => data.subbeamnod(options)),
});

export const snodka = defineCommand({
  name: "snodka",
  summary: "Calibrate a sub-beam nod into buffer 0, as the observatory's script does.",
  details: "The same as subbeamnod with method='scan', except that the exposure is the time on the source alone.",
  args: { scan },
  options: subBeamKeywords,
  examples: ["snodka, 43, ifnum=0, plnum=0, fdnum=1"],
  run: (workspace, values, call) => deliver(workspace, values, call, (data, options) => data.snodka(options)),
});

import { isCrossPolarization } from "../../spectrum/averaging/polarizations";
import { runsOf } from "../../spectrum/regions";
import { asReporter, asStrictNumber, asText, asToggle, checkedOptions } from "../../support/arguments";
import { groupsOf } from "../../support/groups";
import { describeIntegers } from "../../support/number-lists";
import { defaultReporter, type Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { physicalUnit } from "../file-unit";
import { replaceFindings, rulesFor, type Finding } from "../autoflag/found-flags";
import { asIntegers, channelsAndId } from "../flags/new-rule";
import { chosenScans } from "../flags/present-numbers";
import { ALL_CHANNELS } from "../flags/rule";
import { recordsIn, type RecordHolder, type RecordSource, type ScanInstance } from "../record-source";
import { recordsAhead } from "../records-ahead";
import { detectRfi } from "./detect";

const MIN_INTEGRATIONS = 3;
const MIN_CHANNELS = 16;
/** Longer scans are searched in stretches, which bounds the memory. */
const MAX_STRETCH_SAMPLES = 2 ** 23;
const MIN_STRETCH_INTEGRATIONS = 16;
/** In these the beam crosses the source, so a line comes and goes as interference does. */
const MOVING_PROCEDURES = /map|daisy|spider|peak|focus|tip|z17|lissajous/i;

/** The options of `flagRfi`. */
export interface RfiOptions {
  /** The scan numbers. By default every scan is searched. */
  readonly scans?: readonly number[];
  /** How far interference must stand out, in standard deviations of the noise; 5.5 unless given. */
  readonly threshold?: number;
  /** Also search scans that move across the sky, at the risk of flagging a line. */
  readonly maps?: boolean;
  /** The idstring of the new rules, which replace earlier ones of that name in these scans; AUTO_RFI unless given. */
  readonly id?: string;
  /** Receives the warnings and the progress. */
  readonly reporter?: Reporter;
}

/** What `flagRfi` found in one scan. A sample here is one channel of one integration, polarization, IF and feed. */
export interface RfiSummary {
  /** The scan's number. */
  readonly scan: number;
  /** How many samples were searched. */
  readonly samples: number;
  /** How many samples were flagged. */
  readonly flaggedSamples: number;
  /** How many flag rules were written. */
  readonly rules: number;
}

/** Flags interference that comes and goes within a scan. What is steady, as an astronomical line is, is spared. */
export function flagRfi(data: RecordHolder | RecordSource, given: RfiOptions = {}): RfiSummary[] {
  const source = recordsIn("flagRfi", data);
  const options = checkedOptions("flagRfi", given, {
    scans: asIntegers,
    threshold: asStrictNumber({ positive: true }),
    maps: asToggle,
    id: asText,
    reporter: asReporter,
  });
  const { threshold = 5.5, maps = false, reporter = defaultReporter } = options;
  const { id } = channelsAndId({ id: options.id ?? "AUTO_RFI" });
  const chosen = chosenScans(source.scans, options.scans, reporter);
  const moving = chosen.filter(({ records }) => !maps && MOVING_PROCEDURES.test(source.texts("procedure")[records[0]]));
  const total = chosen.reduce((sum, { records }) => sum + records.length, 0);
  let done = 0;
  const advance = (records: number) => reporter.progress("Searching for RFI", (done += records), total);
  const searches = chosen.flatMap((instance) => {
    const search = moving.includes(instance) ? undefined : searchScan(source, instance, { threshold, id, advance });
    return search?.summary.samples ? search : [];
  });
  advance(total - done);

  const searched = searches.map(({ instance }) => instance);
  const short = chosen.filter((instance) => !searched.includes(instance) && !moving.includes(instance));
  const leftOut = [
    [moving, "moves across the sky, where a line looks like RFI (/maps searches it anyway)"],
    [short, `has fewer than ${MIN_INTEGRATIONS} integrations or ${MIN_CHANNELS} channels`],
  ] as const;
  const reasons = leftOut.flatMap(([instances, why]) =>
    instances.length > 0 ? `Scan ${describeIntegers(instances.map(({ scan }) => scan))} ${why}.` : [],
  );
  if (searched.length === 0) throw new UserError("No scan can be searched for RFI.", reasons.join(" "));
  if (reasons.length > 0) reporter.warn(`Not searched for RFI: ${reasons.join(" ")}`);
  replaceFindings(
    source,
    searched,
    searches.flatMap(({ rules }) => rules),
    id,
  );
  return searches.map(({ summary }) => summary);
}

interface Search {
  readonly threshold: number;
  readonly id: string;
  advance(records: number): void;
}

function searchScan(source: RecordSource, instance: ScanInstance, { threshold, id, advance }: Search) {
  const beam = (["plnum", "ifnum", "fdnum", "numchn", "subref"] as const).map((name) => source.numbers(name));
  const [int, load] = [source.numbers("int"), source.texts("wcalpos")];
  const findings: Finding[] = [];
  let [samples, flaggedSamples] = [0, 0];
  for (const records of groupsOf(instance.records, (r) => [...beam.map((column) => column[r]), load[r]].join())) {
    const integrations = groupsOf(records, (r) => int[r]);
    const nchan = source.numbers("numchn")[records[0]];
    if (integrations.length < MIN_INTEGRATIONS || nchan < MIN_CHANNELS || isNodding(source, records)) continue;
    for (const stretch of stretches(integrations, nchan)) {
      const ahead = recordsAhead(source, inSearchOrder(source, stretch));
      ahead
        .during(() => searchStretch(source, stretch, threshold, id))
        .forEach((hits, t) => {
          const channels = runsOf(hits, 1);
          const count = channels.reduce((sum, [first, last]) => sum + last - first + 1, 0);
          if (count > 0) findings.push({ record: stretch[t][0], channels: count === nchan ? ALL_CHANNELS : channels });
          samples += nchan;
          flaggedSamples += count;
        });
      advance(stretch.flat().length);
    }
  }
  const rules = rulesFor(source, instance, findings, id);
  return { instance, rules, summary: { scan: instance.scan, samples, flaggedSamples, rules: rules.length } };
}

/** On its way between the two positions of a sub-beam nod, the beam crosses the source. */
function isNodding(source: RecordSource, [first]: readonly number[]): boolean {
  return source.numbers("subref")[first] === 0 && /^SubBeam/i.test(source.texts("procedure")[first]);
}

function stretches<T>(integrations: readonly T[], nchan: number): T[][] {
  const count = Math.ceil(integrations.length / Math.max(MIN_STRETCH_INTEGRATIONS, MAX_STRETCH_SAMPLES / nchan));
  const edge = (i: number) => Math.round((i * integrations.length) / count);
  return Array.from({ length: count }, (_, i) => integrations.slice(edge(i), edge(i + 1)));
}

/** The records of a stretch in the order in which `searchStretch` reads them. */
function inSearchOrder(source: RecordSource, integrations: readonly number[][]): number[] {
  const sig = source.texts("sig");
  const cal = source.texts("cal");
  return groupsOf(integrations.flat(), (r) => sig[r]).flatMap((tuning) => groupsOf(tuning, (r) => cal[r]).flat());
}

/** The two tunings of frequency switching hold a carrier in different channels, so each is searched alone. */
function searchStretch(
  source: RecordSource,
  integrations: readonly number[][],
  threshold: number,
  id: string,
): Uint8Array[] {
  const [sig, cal] = [source.texts("sig"), source.texts("cal")];
  const [[first]] = integrations;
  const nchan = source.numbers("numchn")[first];
  const mask = integrations.map(() => new Uint8Array(nchan));
  const isPower =
    (physicalUnit(source.textField("units")[first]) ?? "ct") === "ct" &&
    !isCrossPolarization(source.texts("polarization")[first]);
  for (const tuning of groupsOf(integrations.flat(), (r) => sig[r])) {
    const phases = groupsOf(tuning, (r) => cal[r]).map(([like]) =>
      integrations.map((records) => {
        const record = records.find((r) => sig[r] === sig[like] && cal[r] === cal[like]);
        return record === undefined
          ? new Float32Array(nchan).fill(NaN)
          : source.readSpectrum(record, { skipflag: id }).data;
      }),
    );
    detectRfi(phases, isPower, threshold, mask);
  }
  return mask;
}

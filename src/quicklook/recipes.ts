// How each scan is to be calibrated, judged from its headers alone.
import { MODE_COMMANDS, isOffFirst } from "../calibration/observing-mode";
import { pairOf } from "../calibration/scan-search";
import type { RecordSource, ScanInstance } from "../sdfits/record-source";
import { describeIntegers } from "../support/number-lists";
import { defaultReporter } from "../support/reporter";
import { UserError } from "../support/user-error";
import { scaleKeywords, type Conditions } from "./conditions";
import { MAP_NOTE, feedNotes, storedNotes } from "./notes";
import type { Step } from "./scripted-session";
import { givesTsys, isSameSetup, mainFeed, nearestInTime, windowsOf, type Feed, type ScanWindow } from "./windows";

export type Method =
  | "position switching"
  | "frequency switching"
  | "nodding"
  | "beam switching"
  | "sub-beam nodding"
  | "reference scan"
  | "as stored"
  | "total power";

/** The steps that leave one spectrum in buffer 0. */
export interface Recipe {
  readonly dataSet: string;
  readonly method: Method;
  readonly window: ScanWindow;
  /** All the scans that it uses, references included. */
  readonly scans: readonly ScanInstance[];
  /** The vane or calibration sequence that gives the system temperature. */
  readonly load?: ScanInstance;
  /** With no system temperature, the result is a fraction of it. */
  readonly isRatio?: boolean;
  readonly steps: readonly Step[];
  readonly notes: readonly string[];
}

/** The recipes of one data set. */
export class Planner {
  readonly windows: readonly ScanWindow[];
  private readonly windowsOfScan: ReadonlyMap<ScanInstance, readonly ScanWindow[]>;
  private readonly loads: readonly ScanWindow[];
  private readonly references: readonly ScanWindow[];
  private readonly repeatedScans = new Set<number>();

  constructor(
    private readonly source: RecordSource,
    private readonly conditions: Conditions,
  ) {
    this.windowsOfScan = new Map(source.scans.map((scan) => [scan, windowsOf(source, scan)]));
    this.windows = [...this.windowsOfScan.values()].flat();
    this.loads = this.windows.filter(givesTsys);
    this.references = this.windows.filter(({ mode }) => mode === "reference");
    const seen = new Set<number>();
    for (const { scan } of source.scans) (seen.has(scan) ? this.repeatedScans : seen).add(scan);
  }

  /** A pair gives the same recipe from either of its scans. Loads and references give none. */
  recipesFor(window: ScanWindow): Recipe[] {
    switch (window.mode) {
      case "calibrated":
        return [this.stored(window)];
      case "frequency switching":
        return [this.frequencySwitched(window)];
      case "sub-beam nodding":
        return this.subBeamNods(window);
      case "position switching":
      case "nodding":
      case "beam switching":
        return this.paired(window);
      case "total power":
        return [this.referenced(window)];
      case "vane":
      case "sky":
      case "calibration sequence":
      case "reference":
        return [];
    }
  }

  /** What is left of a recipe that failed. */
  fallbacksFor({ window, scans }: Recipe, reason: string): Recipe[] {
    const windows = scans.flatMap((scan) => this.counterpart(window, scan) ?? []);
    return windows.map((each) => this.totalPower(each, reason));
  }

  private totalPower(window: ScanWindow, reason: string): Recipe {
    const options = window.switches ? { sig_state: 1 } : {};
    const step = this.get("gettp", window, mainFeed(window), options);
    const notes = [reason, ...feedNotes(window)];
    return { dataSet: this.source.path, method: "total power", window, scans: [window.scan], steps: [step], notes };
  }

  private stored(window: ScanWindow): Recipe {
    const { records, scan } = window;
    const index = describeIntegers(records, Infinity).replaceAll(" ", "");
    const steps = [{ command: "emptystack" }, { command: "select", options: { index, quiet: true } }];
    const average = { command: "avgstack", options: { align: "velocity" } };
    const notes = storedNotes(this.source, window);
    return { dataSet: this.source.path, method: "as stored", window, scans: [scan], steps: [...steps, average], notes };
  }

  private frequencySwitched(window: ScanWindow): Recipe {
    const recipe = this.switched("frequency switching", "getfs", window, [window.scan]);
    return { ...recipe, notes: [...recipe.notes, ...(window.isOffPosition ? ["This is the off position."] : [])] };
  }

  /** Both feeds of a two-feed receiver visit the source. Of an array only the tracking feed is known to. */
  private subBeamNods(window: ScanWindow): Recipe[] {
    const isArray = window.feeds.length > 2 || window.header.frontend.startsWith("RcvrArray");
    return (isArray ? [mainFeed(window)] : window.feeds).map((feed) => {
      const recipe = this.switched("sub-beam nodding", "subbeamnod", window, [window.scan], feed);
      return isArray ? recipe : { ...recipe, notes: [] };
    });
  }

  private paired(window: ScanWindow): Recipe[] {
    let scans: ScanInstance[];
    try {
      scans = pairOf({ source: this.source, reporter: defaultReporter }, window.scan);
    } catch (error) {
      if (error instanceof UserError) return [this.totalPower(window, `${error.message} ${error.remedy}`)];
      throw error;
    }
    const [first, second] = scans.map((scan) => this.counterpart(window, scan));
    if (!first || !second) {
      const reason = `Only one of scans ${scans[0].scan} and ${scans[1].scan} has IF ${window.header.if_number}.`;
      return [this.totalPower(window, reason)];
    }
    if (window.mode !== "position switching") return this.nod(first, second);
    const onSource = isOffFirst(this.source, window.records[0]) ? second : first;
    return [this.switched("position switching", "getps", onSource, scans)];
  }

  /** Beam by beam if one beam is in another bank's files, or the two have different polarizations. */
  private nod(first: ScanWindow, second: ScanWindow): Recipe[] {
    const scans = [first.scan, second.scan];
    const [a, b] = [first, second].map(({ feeds }) => feeds.filter((feed) => feed.isTracking));
    const isLopsided =
      a.length + b.length === 1 || (a.length === 1 && b.length === 1 && a[0].plnums.join() !== b[0].plnums.join());
    if (isLopsided && !first.switches) {
      const notes = a.length + b.length === 1 ? ["Only one of the two nodding beams is in these data."] : [];
      const beams = [
        ...a.map((feed) => this.against("nodding", first, second, feed)),
        ...b.map((feed) => this.against("nodding", second, first, feed)),
      ];
      return beams.map((recipe) => ({ ...recipe, notes }));
    }
    const method = first.switches ? "beam switching" : "nodding";
    const command = MODE_COMMANDS[method];
    return [{ ...this.switched(method, command, first, scans, mainFeed(first), { fdnum: undefined }), notes: [] }];
  }

  private referenced(window: ScanWindow): Recipe {
    const references = this.references.filter(({ header }) => header.source === window.header.source);
    const reference = nearestInTime(window, references);
    if (reference) return this.against("reference scan", window, reference, mainFeed(window), { avgref: true });
    const command = window.isMap ? "getmap" : "getsigref";
    return this.totalPower(window, `No scan is marked as the reference. Choose one, and use ${command}.`);
  }

  private against(method: Method, signal: ScanWindow, reference: ScanWindow, feed: Feed, more = {}): Recipe {
    const scans = [signal.scan, reference.scan];
    const [sigtimestamp, reftimestamp] = scans.map((scan) => this.timestampIfNeeded(scan));
    const options = { ...more, timestamp: undefined, sigtimestamp, reftimestamp };
    const recipe = this.switched(method, "getsigref", signal, scans, feed, options);
    return { ...recipe, steps: recipe.steps.map((step) => ({ ...step, args: scans.map(({ scan }) => scan) })) };
  }

  /** The window of another scan with the same set-up. */
  private counterpart(window: ScanWindow, scan: ScanInstance): ScanWindow | undefined {
    return this.windowsOfScan.get(scan)?.find((other) => other.mode !== "calibrated" && isSameSetup(other, window));
  }

  private switched(
    method: Method,
    command: string,
    window: ScanWindow,
    scans: readonly ScanInstance[],
    feed = mainFeed(window),
    options: Step["options"] = {},
  ): Recipe {
    const { scale, ...rest } = this.temperatureScale(window);
    const steps = [this.get(command, window, feed, { ...options, ...scale })];
    const notes = [...feedNotes(window), ...(window.isMap ? [MAP_NOTE] : [])];
    return { dataSet: this.source.path, method, window, scans, steps, notes, ...rest };
  }

  private temperatureScale(window: ScanWindow): Pick<Recipe, "load" | "isRatio"> & { scale: Step["options"] } {
    const { conditions } = this;
    if (window.hasDiode) return { scale: scaleKeywords(conditions, "diode") };
    const load = nearestInTime(window, this.loads);
    if (!load && conditions.tsys === undefined) return { scale: { tsys: 1 }, isRatio: true };
    if (!load) return { scale: scaleKeywords(conditions, "tsys") };
    const keyword = load.mode === "calibration sequence" ? "calseq" : "vane";
    return { load: load.scan, scale: { [keyword]: load.scan.scan, ...scaleKeywords(conditions, keyword) } };
  }

  private get(command: string, { scan, header }: ScanWindow, feed: Feed, options: Step["options"]): Step {
    const plnum = feed.plnums.length > 1 ? feed.plnums : feed.plnums[0];
    const selection = { ifnum: header.if_number, fdnum: feed.fdnum, plnum, timestamp: this.timestampIfNeeded(scan) };
    return { command, args: [scan.scan], options: { ...selection, ...options } };
  }

  private timestampIfNeeded({ scan, timestamp }: ScanInstance): string | undefined {
    return this.repeatedScans.has(scan) ? timestamp : undefined;
  }
}

// Calibrates, averages and measures a whole project, through the same commands that a user would type.
import type { ScanInstance } from "../sdfits/record-source";
import { sampleFault } from "../sdfits/row-quality";
import { summaryRows, type SummaryRow } from "../sdfits/listings/summary";
import type { Spectrum } from "../spectrum/spectrum";
import { groupsOf } from "../support/groups";
import { describeIntegers } from "../support/number-lists";
import type { Reporter } from "../support/reporter";
import { UserError } from "../support/user-error";
import type { Conditions } from "./conditions";
import { isPartOfMap } from "./cubes/find-maps";
import { measureAverage, type Measures } from "./measure";
import { fluxScaleNote, positionNotes } from "./notes";
import { Planner, type Method, type Recipe } from "./recipes";
import type { ScriptedSession } from "./scripted-session";
import { isLoad, type ScanWindow } from "./windows";

export interface ReductionOptions extends Conditions {
  /** Only these scans, with their partners. */
  readonly scan?: readonly number[];
  /** Only these IFs. */
  readonly ifnum?: readonly number[];
  /** About how many channels to smooth to; 1024 unless given. */
  readonly nchan?: number;
}

export interface Average extends Omit<Measures, "remarks"> {
  /** From 1. */
  readonly number: number;
  readonly method: Method;
  readonly dataSets: readonly string[];
  readonly scans: readonly number[];
  /** As calibrated: not smoothed, and with its baseline. */
  readonly calibrated: Spectrum;
  /** What the commands warned of, such as integrations that were left out. The notes hold these too. */
  readonly warningCount: number;
  readonly notes: readonly string[];
  /** What a kelvin is in janskys. */
  readonly fluxScale?: string;
  readonly script: readonly string[];
}

/** What became of a scan. */
export interface ScanUse {
  readonly dataSet: string;
  readonly summary: SummaryRow;
  readonly averages: Set<number>;
  readonly problems: Set<string>;
  isLoad: boolean;
  /** Whether scan= and ifnum= let it through. */
  isWanted: boolean;
}

interface Planned extends Recipe {
  readonly planner: Planner;
  /** Data sets that hold the same scans count as copies, which are never averaged with one another. */
  readonly copy: number;
}

/** Not 0, which avgstack uses. */
const ACCUMULATOR = 1;
export const DEFAULT_CHANNELS = 1024;
const RATIO_UNITS = "Tsys";
const RATIO_NOTE =
  "There is no noise diode, vane or calibration sequence, so the spectrum is a fraction of Tsys. Give tsys= for kelvins.";

/** Whether scan= and ifnum= let it through. */
export function isWanted({ scan, header }: ScanWindow, options: ReductionOptions): boolean {
  return (options.scan?.includes(scan.scan) ?? true) && (options.ifnum?.includes(header.if_number) ?? true);
}

function averageKey({ copy, method, isRatio, load, window }: Planned): string {
  const { header, channelCount } = window;
  const { source, if_number, line_rest_frequency, frequency_interval, source_velocity, units, frontend } = header;
  const tuning = [line_rest_frequency, Math.abs(frequency_interval).toPrecision(4), Math.round(source_velocity)];
  return JSON.stringify([
    copy,
    source,
    if_number,
    tuning,
    channelCount,
    frontend,
    method,
    units,
    isRatio,
    !load,
    window.isOffPosition,
  ]);
}

export class Reduction {
  readonly uses = new Map<ScanInstance, ScanUse>();
  /** Those that concern no one average. */
  readonly warnings: string[] = [];
  readonly dataSetsWithMaps: string[] = [];
  private readonly planned: Planned[] = [];
  private readonly copiesOfScan = new Map<string, number>();
  private averageCount = 0;

  constructor(
    private readonly session: ScriptedSession,
    private readonly options: ReductionOptions,
  ) {}

  addDataSet(dataSet: string): void {
    const { workspace } = this.session;
    workspace.input.attach(dataSet);
    const { source } = workspace.input;
    const planner = new Planner(source, this.options);
    // A keep file is no copy of the raw data: were it counted as one, its session would be parted from the others.
    const identities = planner.windows.map(({ scan, mode }) => `${scan.scan} ${scan.timestamp} ${mode}`);
    const copy = identities.reduce((most, each) => Math.max(most, this.copiesOfScan.get(each) ?? 0), 0);
    for (const each of identities) this.copiesOfScan.set(each, copy + 1);
    summaryRows(source).forEach((summary, i) =>
      this.uses.set(source.scans[i], {
        dataSet,
        summary,
        averages: new Set(),
        problems: new Set(),
        isLoad: false,
        isWanted: false,
      }),
    );
    for (const window of planner.windows) this.useOf(window.scan).isLoad ||= isLoad(window);
    const wanted = planner.windows.filter((each) => isWanted(each, this.options));
    if (wanted.some((window) => isPartOfMap(source, window))) this.dataSetsWithMaps.push(dataSet);
    for (const window of wanted) this.useOf(window.scan).isWanted = true;
    const withWindows = new Set(planner.windows.map(({ scan }) => scan));
    for (const scan of source.scans.filter((each) => !withWindows.has(each) && this.wantsScan(each))) {
      this.useOf(scan).isWanted = true;
      this.useOf(scan).problems.add(`Scan ${scan.scan} holds only cross-polarization products. Use gettp or getrec.`);
    }
    const recipes = wanted.flatMap((each) => planner.recipesFor(each));
    for (const [recipe] of groupsOf(recipes, ({ steps }) => JSON.stringify(steps)))
      this.planned.push({ ...recipe, planner, copy });
    this.warnings.push(...this.session.takeWarnings());
  }

  /** One at a time, so that a project of any size fits in memory. Scans that fail come last, as total power. */
  *averages(reporter: Reporter): Generator<Average> {
    if (this.planned.length === 0) throw this.nothingToReduce();
    const uncalibrated = this.planned.filter(({ method }) => method === "total power");
    const calibrated = this.planned.filter(({ method }) => method !== "total power");
    let done = 0;
    let total = this.planned.length;
    const advance = () => reporter.progress("Reducing", ++done, total);
    const fallBack = (recipe: Planned, reason: string) => {
      const { planner, copy } = recipe;
      const fallbacks = recipe.window.mode === "calibrated" ? [] : planner.fallbacksFor(recipe, reason);
      uncalibrated.push(...fallbacks.map((fallback) => ({ ...fallback, planner, copy })));
      total += fallbacks.length;
    };
    for (const group of groupsOf(calibrated, averageKey)) yield* this.average(group, advance, fallBack);
    const distinct = groupsOf(uncalibrated, ({ dataSet, steps }) => JSON.stringify([dataSet, steps]));
    const first = distinct.map(([recipe]) => recipe);
    for (const group of groupsOf(first, averageKey)) yield* this.average(group, advance, () => undefined);
  }

  private average(group: Planned[], advance: () => void, onFailure: (recipe: Planned, reason: string) => void) {
    const { session } = this;
    const used = group.filter((recipe) => {
      advance();
      const reason = this.add(recipe, group.length > 1);
      if (reason === undefined) return true;
      for (const scan of recipe.scans) this.useOf(scan).problems.add(reason);
      onFailure(recipe, reason);
      return false;
    });
    const warnings = session.takeWarnings();
    if (used.length === 0) return [];
    if (group.length > 1) session.run({ command: "ave", args: [ACCUMULATOR], options: { quiet: true } });
    const [{ method, isRatio }] = used;
    if (isRatio) session.setUnits(RATIO_UNITS);
    const calibrated = session.workspace.current.with();
    const { remarks, ...measures } = measureAverage(session, {
      channelCount: this.options.nchan ?? DEFAULT_CHANNELS,
      hasBaseline: method !== "total power",
      isFolded: method === "frequency switching",
      scale: isRatio ? 1 : undefined,
    });
    const number = ++this.averageCount;
    for (const { scans, load } of used)
      for (const scan of load ? [...scans, load] : scans) this.useOf(scan).averages.add(number);
    warnings.push(...session.takeWarnings());
    const notes = [
      ...(isRatio ? [RATIO_NOTE] : []),
      ...used.flatMap((recipe) => recipe.notes),
      ...positionNotes(used.map(({ window }) => window)),
      ...warnings,
      ...remarks,
    ];
    const script = session.takeScript();
    const dataSets = [...new Set(used.map(({ dataSet }) => dataSet))];
    const scans = [...new Set(used.flatMap((recipe) => recipe.scans.map(({ scan }) => scan)))];
    const fluxScale = method === "as stored" ? undefined : fluxScaleNote(calibrated, this.options);
    const warningCount = new Set(warnings).size;
    return [
      {
        number,
        method,
        dataSets,
        scans,
        calibrated,
        ...measures,
        warningCount,
        notes: [...new Set(notes)],
        fluxScale,
        script,
      },
    ];
  }

  /** Returns why the recipe failed, if it did. */
  private add({ dataSet, steps }: Recipe, accumulates: boolean): string | undefined {
    const { session } = this;
    session.open(dataSet);
    return session.attempt(() => {
      for (const step of steps) session.run(step);
      const { data, scan_number } = session.workspace.current;
      const fault = sampleFault(data, { blank: true, constant: true });
      if (fault)
        throw new UserError(`Scan ${scan_number} gives a ${fault} spectrum.`, "See listflags, and its raw records.");
      if (accumulates) session.run({ command: "accum", args: [ACCUMULATOR], options: { align: "velocity" } });
    });
  }

  private wantsScan({ scan }: ScanInstance): boolean {
    return this.options.scan?.includes(scan) ?? true;
  }

  private useOf(scan: ScanInstance): ScanUse {
    return this.uses.get(scan) as ScanUse;
  }

  private nothingToReduce(): UserError {
    const scans = describeIntegers([...this.uses.keys()].map(({ scan }) => scan));
    const isNarrowed = (this.options.scan ?? this.options.ifnum) !== undefined;
    return isNarrowed
      ? new UserError("No scan of a source matches scan= and ifnum=.", `The scans are ${scans}; see summary.`)
      : new UserError(`Scans ${scans} hold only loads or references.`, "Give data with a scan of a source.");
  }
}

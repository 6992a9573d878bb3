import { convertLimits } from "../../plot/compose";
import {
  AXIS_CHOICE_CHECKS,
  AXIS_KINDS,
  axisOf,
  drawableAxis,
  frontPicture,
  initialPlotState,
  sharedAxis,
  unitOf,
} from "../../plot/plot-state";
import type { PlotAxisKind, PlotAxisSettings, ZoomLimits, PlotState, Sheet } from "../../plot/plot-state";
import { axisKind, type SpectralAxis, type XUnit } from "../../spectrum/axis";
import { emptyHeader, type SpectrumHeader } from "../../spectrum/header";
import type { Spectrum } from "../../spectrum/spectrum";
import { asWord, checkedOptions, type Checks } from "../../support/arguments";
import { UserError } from "../../support/user-error";
import type { WorkspaceConsole } from "../console";
import type { GuideState } from "../guide-fields";
import type { WorkspacePart } from "../part";

/** What `plotter.setAxis` changes. Whatever is left out stays as it is. */
export type PlotAxisChange = Omit<PlotAxisSettings, "frequencyUnit" | "velocityUnit"> & {
  /** What x measures: channel, frequency or velocity. */
  kind?: PlotAxisKind;
  /** The unit of x, which also chooses the `kind`. */
  unit?: XUnit;
};

/** What the plotter needs of the workspace. */
export interface PlotterHost {
  readonly g: GuideState;
  readonly console: WorkspaceConsole;
}

/** What the plot shows and on which axis. Measurements use this state even when nothing is drawn. */
export class PlotterState implements WorkspacePart<PlotState> {
  /** All that the plotter remembers, such as its zooms, overlays and style. */
  state = initialPlotState();
  /** States that wait to be drawn. A failed command puts back an earlier state, and so draws nothing. */
  protected undrawn = new WeakSet<PlotState>();
  private lastWarning?: string;

  constructor(protected readonly workspace: PlotterHost) {}

  /** A copy of the spectrum last shown, which under `freeze` may be older than buffer 0. */
  get shown(): Spectrum | undefined {
    return this.state.shown;
  }

  /** Returns the spectrum that was last shown, and refuses to go on if there is none. */
  requireShown(): Spectrum {
    if (this.shown) return this.shown;
    throw new UserError("No spectrum is plotted.", "Plot one first with show.");
  }

  /** Where a spectrum, by default the shown one, lies on the plot's x axis. With neither, x is the channel. */
  axis(spectrum = this.shown): SpectralAxis {
    if (!spectrum) return axisOf("channel", {}, emptyHeader());
    const kind = spectrum.isContinuum ? "channel" : this.kind;
    const axis =
      this.shown?.isContinuum === spectrum.isContinuum
        ? sharedAxis(kind, this.state.axis, this.shown, spectrum)
        : axisOf(kind, { ...this.state.axis, relative: false }, spectrum);
    this.warnOnce(axis.warning);
    return axis;
  }

  /** The axis in which users give ranges on a spectrum: the present one, or channels if nothing is shown. */
  rangeAxis(spectrum: Spectrum): SpectralAxis {
    return this.shown ? this.axis(spectrum) : this.axis();
  }

  /** The plot's frame, definition and velocity offset. With no spectrum shown, a header supplies what was not chosen. */
  choices(header: SpectrumHeader = emptyHeader()): Required<Pick<PlotAxisSettings, "frame" | "veldef" | "voffsetMps">> {
    const source = this.shown && !this.shown.isContinuum ? this.shown : header;
    const { frame, veldef } = axisOf("channel", this.state.axis, source);
    return { frame, veldef, voffsetMps: this.state.axis.voffsetMps ?? 0 };
  }

  /** Chooses how x is shown. A zoom keeps to the same channels. */
  setAxis(change: PlotAxisChange): void {
    const { kind: chosenKind, unit, ...choices } = checkedChange(change);
    const before = this.drawnAxis();
    const kind = unit ? axisKind(unit) : (chosenKind ?? this.kind);
    const units = unit && kind !== "channel" ? { [`${kind}Unit`]: unit } : {};
    this.workspace.g.plotter_axis_type = AXIS_KINDS.indexOf(kind);
    this.update({ axis: { ...this.state.axis, ...choices, ...units }, ...(this.shown && { front: "spectrum" }) });
    if (!before) return;
    const after = this.axis();
    // A label that the user wrote for one axis would be untrue of another.
    const isSame = [0, 1].every((channel) => after.toX(channel) === before.toX(channel));
    if (!isSame) this.update({ captions: { ...this.state.captions, xlabel: undefined, topLabel: undefined } });
    const convert = (limits: ZoomLimits) =>
      (limits.unit ?? before.unit) === before.unit ? convertLimits(limits, before, after) : limits;
    this.update({ zooms: this.state.zooms.map(convert) });
  }

  /** Goes back to absolute frequency with no velocity offset, in the frame and a unit that suit the next spectrum. */
  resetAxis(): void {
    this.setAxis({ kind: "frequency", frame: undefined, veldef: undefined, relative: false, voffsetMps: 0 });
    this.update({ axis: { ...this.state.axis, frequencyUnit: undefined, velocityUnit: undefined } });
  }

  /** @internal Chooses between the shown spectrum and the last figure. */
  bringForward(front: PlotState["front"]): void {
    this.update({ front });
  }

  /** @internal */
  update(changes: Partial<PlotState>): void {
    this.state = { ...this.state, ...changes };
    this.undrawn.add(this.state);
  }

  /** @internal Changes the picture if that is in front, and otherwise the spectrum's plot. */
  updateSheet(changes: Partial<Sheet>): void {
    const picture = frontPicture(this.state);
    this.update(picture ? { picture: { ...picture, ...changes } } : changes);
  }

  /** @internal Unlike `axis` it never fails: what cannot have the chosen axis is drawn on another. */
  drawnAxis(): SpectralAxis | undefined {
    const { kind, settings } = drawableAxis(this.kind, this.state);
    return this.shown && sharedAxis(kind, settings, this.shown);
  }

  /** The unit of x; with nothing shown, the one that buffer 0 would have. */
  get unit(): XUnit {
    return this.drawnAxis()?.unit ?? unitOf(this.kind, this.state.axis, this.workspace.g.s[0]);
  }

  /** What x is: channel, frequency or velocity. */
  get kind(): PlotAxisKind {
    return AXIS_KINDS[this.workspace.g.plotter_axis_type] ?? "frequency";
  }

  /** @internal */
  warnOnce(warning: string | undefined): void {
    if (!warning || warning === this.lastWarning) return;
    this.lastWarning = warning;
    this.workspace.console.warn(warning);
  }
}

const AXIS_CHANGE_CHECKS: Checks<PlotAxisChange> = { kind: asWord(AXIS_KINDS), ...AXIS_CHOICE_CHECKS };

/** A choice that is given as undefined stays in the change, since it hands that choice back to the spectrum. */
function checkedChange(change: PlotAxisChange): PlotAxisChange {
  const checked = checkedOptions("setAxis", change, AXIS_CHANGE_CHECKS);
  const named = Object.keys(AXIS_CHANGE_CHECKS).filter((name) => name in change);
  return { ...Object.fromEntries(named.map((name) => [name, undefined])), ...checked };
}

import { arrayCurve, arrayFigure, type CurveKeywords, type FrameKeywords } from "../../plot/array-plot";
import { colourFromIdl, type Colour } from "../../plot/colours";
import { composeFigure, convertLimits, spectrumPanel, type Surroundings } from "../../plot/compose";
import type { Click, CursorRequest } from "../../plot/cursor";
import type { Figure, Range } from "../../plot/figure";
import { AXIS_KINDS, axisOf, drawableAxis, frontPicture, initialPlotState, unitOf } from "../../plot/plot-state";
import type { AxisKind, AxisSettings, Limits, Look, PlotState, Sheet } from "../../plot/plot-state";
import type { HeaderSize } from "../../plot/spectrum-labels";
import { ascending, isUsableRange } from "../../plot/viewport";
import { axisKind, type SpectralAxis, type XUnit } from "../../spectrum/axis";
import { emptyHeader, type SpectrumHeader } from "../../spectrum/header";
import type { Spectrum } from "../../spectrum/spectrum";
import { UserError } from "../../support/user-error";
import type { Console } from "../console";
import type { GuideState } from "../guide-state";
import type { WorkspacePart } from "../part";
import { PlotDisplay } from "./plot-display";
import { PlotFiles } from "./plot-files";
import { PlotOverlays } from "./plot-overlays";

const MAX_ZOOM_LEVELS = 50;

export type AxisChange = Omit<AxisSettings, "frequencyUnit" | "velocityUnit"> & { kind?: AxisKind; unit?: XUnit };

/**
 * What the plot shows and on which axis. Measurements use this state even when nothing is drawn.
 * A change is drawn once, at the end of the typed line; only `draw` draws at once, and only it prints in a batch run.
 */
export class Plotter implements WorkspacePart<PlotState> {
  state = initialPlotState();
  readonly overlays: PlotOverlays;
  /** @internal */
  readonly display: PlotDisplay;
  /** @internal */
  readonly files: PlotFiles;
  /** States that wait to be drawn. A failed command puts back an earlier state, and so draws nothing. */
  private undrawn = new WeakSet<PlotState>();
  private lastWarning?: string;

  constructor(private readonly workspace: { readonly g: GuideState; readonly console: Console }) {
    this.overlays = new PlotOverlays(this, workspace.g);
    this.files = new PlotFiles(this, workspace.g);
    this.display = new PlotDisplay(workspace.console);
  }

  /** A copy of the spectrum last shown, which under `freeze` may be older than buffer 0. */
  get shown(): Spectrum | undefined {
    return this.state.shown;
  }

  requireShown(): Spectrum {
    if (this.shown) return this.shown;
    throw new UserError("No spectrum is plotted.", "Plot one first with show.");
  }

  /** The present x axis for a spectrum. By default it is that of the shown one, or channels if none is shown. */
  axis(spectrum = this.shown): SpectralAxis {
    if (!spectrum) return axisOf("channel", {}, emptyHeader());
    const axis = axisOf(spectrum.isContinuum ? "channel" : this.kind, this.state.axis, spectrum);
    this.warnOnce(axis.warning);
    return axis;
  }

  /** The axis in which users give ranges on a spectrum: the present one, or channels if nothing is shown. */
  rangeAxis(spectrum: Spectrum): SpectralAxis {
    return this.shown ? this.axis(spectrum) : this.axis();
  }

  /** The frame, definition and velocity offset that apply to a spectrum, by default the shown one. */
  choices(
    header: SpectrumHeader = this.shown ?? emptyHeader(),
  ): Required<Pick<AxisSettings, "frame" | "veldef" | "voffsetMps">> {
    const { frame, veldef } = axisOf("channel", this.state.axis, header);
    return { frame, veldef, voffsetMps: this.state.axis.voffsetMps ?? 0 };
  }

  /** The ends of the axes on which the shown spectrum is drawn. */
  spectrumRanges(): { x: Range; y: Range } | undefined {
    const panel = this.shown && spectrumPanel(this.state, this.shown, this.surroundings());
    return panel && { x: panel.x.range, y: panel.y.range };
  }

  /** Chooses how x is shown. A zoom keeps to the same channels. */
  setAxis({ kind, unit, ...choices }: AxisChange): void {
    const before = this.drawnAxis();
    kind = unit ? axisKind(unit) : (kind ?? this.kind);
    const units = unit && kind !== "channel" ? { [`${kind}Unit`]: unit } : {};
    this.workspace.g.plotter_axis_type = AXIS_KINDS.indexOf(kind);
    this.update({ axis: { ...this.state.axis, ...choices, ...units }, ...(this.shown && { front: "spectrum" }) });
    if (!before) return;
    const after = this.axis();
    const convert = (limits: Limits) =>
      (limits.unit ?? before.unit) === before.unit ? convertLimits(limits, before, after) : limits;
    this.update({ zooms: this.state.zooms.map(convert) });
  }

  /** Goes back to each spectrum's own frame and definition, and to a unit that suits the next one shown. */
  resetAxis(): void {
    this.setAxis({ frame: undefined, veldef: undefined });
    this.update({ axis: { ...this.state.axis, frequencyUnit: undefined, velocityUnit: undefined } });
  }

  /** Takes a copy of the spectrum in place of all that was plotted. Cheap, as it draws nothing. */
  follow(spectrum: Spectrum, { colour, header = "full" }: { colour?: Colour; header?: HeaderSize } = {}): void {
    if (spectrum.nchan === 0) return;
    const { g } = this.workspace;
    const { axis } = this.state;
    const settlesUnit = !spectrum.isContinuum && spectrum.reference_frequency > 0;
    this.update({
      shown: spectrum.with(),
      colour: colour ?? colourFromIdl(g.showcolor),
      header,
      front: "spectrum",
      overlays: [],
      axis: settlesUnit ? { ...axis, frequencyUnit: unitOf("frequency", axis, spectrum) } : axis,
    });
    this.display.page?.glimpse();
  }

  /** Draws a map or any other figure in front of the spectrum, until a spectrum is shown again. */
  showFigure(figure: Figure): void {
    this.update({ picture: { figure, zooms: [], overlays: [] }, front: "picture" });
    this.draw();
  }

  /** @internal IDL's PLOT. */
  plotArrays(first: Float64Array, second: Float64Array | undefined, keywords: CurveKeywords & FrameKeywords): void {
    this.showFigure(arrayFigure(arrayCurve(first, second, keywords), keywords));
  }

  /** @internal Chooses between the shown spectrum and the last figure. */
  bringForward(front: PlotState["front"]): void {
    this.update({ front });
  }

  clear(): void {
    this.update({ shown: undefined, picture: undefined, front: "spectrum", overlays: [] });
  }

  /** Changes how spectra are drawn. */
  setLook(look: Partial<Look>): void {
    this.update(look);
  }

  /** Sets the limits of one axis or both, in plot units; null frees one. They hold over later spectra. */
  zoom({ x, y }: { x?: Range | null; y?: Range | null }): void {
    for (const range of [x, y]) {
      if (range && !isUsableRange(range)) {
        throw new UserError(`The limits ${range[0]} and ${range[1]} enclose nothing.`, "Give two different numbers.");
      }
    }
    const { zooms } = frontPicture(this.state) ?? this.state;
    const limits: Limits = {
      ...zooms.at(-1),
      ...(x !== undefined && { x: x ? ascending(x) : undefined, unit: this.drawnAxis()?.unit }),
      ...(y !== undefined && { y: y ? ascending(y) : undefined }),
    };
    this.updateSheet({ zooms: limits.x || limits.y ? [...zooms.slice(1 - MAX_ZOOM_LEVELS), limits] : [] });
  }

  unzoom({ oneStep = false } = {}): void {
    this.updateSheet({ zooms: oneStep ? (frontPicture(this.state) ?? this.state).zooms.slice(0, -1) : [] });
  }

  /** What is plotted, for any renderer. */
  figure(): Figure | undefined {
    if (!frontPicture(this.state))
      this.warnOnce(drawableAxis(this.kind, this.state).excuse ?? this.drawnAxis()?.warning);
    return composeFigure(this.state, this.surroundings());
  }

  requireFigure(): Figure {
    const figure = this.figure();
    if (figure) return figure;
    throw new UserError("Nothing is plotted.", "Plot something first, for example with show.");
  }

  /** Draws now, in the page if a browser shows it and otherwise in the terminal. */
  draw(): void {
    this.undrawn = new WeakSet();
    this.display.draw(() => this.figure());
  }

  /** Draws what has changed since the last drawing, if a person is looking. */
  flush(): void {
    if (this.undrawn.has(this.state) && this.workspace.console.interactive) this.draw();
    else this.display.page?.publish();
  }

  /** Makes changes that do not by themselves redraw the terminal, as GBTIDL's /noshow does. */
  quietly<T>(change: () => T, isQuiet = true): T {
    const wasDrawn = !this.undrawn.has(this.state);
    const result = change();
    if (isQuiet && wasDrawn) this.undrawn.delete(this.state);
    return result;
  }

  /** Whether anyone is there to click or to type a position. */
  get hasCursor(): boolean {
    return this.display.hasCursor;
  }

  /** Whether a click can be had without typing: from the page, or from the answers of a saved run. */
  get hasMouse(): boolean {
    return this.display.hasMouse;
  }

  /** Waits for a click in the page, or else asks for typed values. `channel` is fractional, and NaN on a map. */
  cursor(request: CursorRequest, { redraw = true } = {}): Click & { readonly channel: number } {
    if (redraw) this.flush();
    const axis = () => (frontPicture(this.state) ? undefined : (this.drawnAxis() ?? this.axis()));
    const click = this.display.click(request, axis()?.unit ?? "");
    // The page's menus stay live meanwhile, so the axis may have changed.
    return { ...click, channel: axis()?.toChannel(click.x) ?? NaN };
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

  private surroundings(): Surroundings {
    const { regionboxes, regions, nregion, zlinecolor } = this.workspace.g;
    return {
      kind: this.kind,
      regions: regionboxes ? regions.slice(0, nregion).map(([first, last]) => [first, last]) : [],
      zeroLineColour: colourFromIdl(zlinecolor),
    };
  }

  /** @internal Unlike `axis` it never fails: what cannot have the chosen axis is drawn on another. */
  drawnAxis(): SpectralAxis | undefined {
    const { kind, settings } = drawableAxis(this.kind, this.state);
    return this.shown && axisOf(kind, settings, this.shown);
  }

  /** The unit of x; with nothing shown, the one that buffer 0 would have. */
  get unit(): XUnit {
    return this.drawnAxis()?.unit ?? unitOf(this.kind, this.state.axis, this.workspace.g.s[0]);
  }

  /** What x is: channel, frequency or velocity. */
  get kind(): AxisKind {
    return AXIS_KINDS[this.workspace.g.plotter_axis_type] ?? "frequency";
  }

  /** @internal */
  warnOnce(warning: string | undefined): void {
    if (!warning || warning === this.lastWarning) return;
    this.lastWarning = warning;
    this.workspace.console.warn(warning);
  }
}

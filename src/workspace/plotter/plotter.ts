import { CURVE_KEYWORD_CHECKS, FRAME_KEYWORD_CHECKS, arrayCurve, arrayFigure } from "../../plot/array-plot";
import type { CurveKeywords, PlotFrameKeywords } from "../../plot/array-plot";
import { CAPTION_CHECKS, SPECTRUM_LOOK_CHECKS, type PlotCaptions, type SpectrumLook } from "../../plot/captions";
import { colourFromIdl } from "../../plot/colours";
import { composeFigure, noTopAxis, spectrumPanels, type PlotContext } from "../../plot/compose";
import type { CursorRequest, PlotClick } from "../../plot/cursor";
import { renderFigure, type SaveFigureOptions } from "../../plot/export/figure-files";
import { CURVE_STYLES, type Figure, type PlotRange } from "../../plot/figure";
import { asFigure, asRange } from "../../plot/figure-checks";
import {
  drawableAxis,
  frontPicture,
  unitOf,
  type ZoomLimits,
  type PlotLook,
  type PlotState,
} from "../../plot/plot-state";
import { HEADER_SIZES, type PlotHeaderSize } from "../../plot/spectrum-labels";
import { ascending, isUsableRange } from "../../plot/viewport";
import type { Spectrum } from "../../spectrum/spectrum";
import { asNumber, asText, asToggle, asWord, checkedOptions, type Check, type Checks } from "../../support/arguments";
import { UserError } from "../../support/user-error";
import { PlotDisplay } from "./plot-display";
import { PlotFiles } from "./plot-files";
import { PlotOverlays } from "./plot-overlays";
import { PlotterState, type PlotterHost } from "./plotter-state";

const MAX_ZOOM_LEVELS = 50;

const FOLLOW_CHECKS = { ...SPECTRUM_LOOK_CHECKS, header: asWord(HEADER_SIZES) };

const LOOK_CHECKS: Checks<PlotLook> = {
  dropFirst: asNumber({ min: 0, whole: true }),
  dropLast: asNumber({ min: 0, whole: true }),
  style: asWord(CURVE_STYLES),
  zeroLine: asToggle,
  crosshair: asToggle,
  overlaysVisible: asToggle,
};

const CURSOR_REQUEST_CHECKS: Checks<CursorRequest> = {
  prompt: asText,
  needsY: asToggle,
  middle: asText,
  crosshair: asToggle,
};

const asZoomRange: Check<PlotRange | null> = (name, given) => {
  const range = given === null ? null : asRange(name, given);
  if (!range || isUsableRange(range)) return range;
  throw new UserError(`The limits ${range[0]} and ${range[1]} enclose nothing.`, "Give two different numbers.");
};

/**
 * Shows spectra and figures, zooms, draws, and takes clicks.
 * A change is drawn once, at the end of the typed line; only `draw` draws at once, and only it prints in a batch run.
 */
export class Plotter extends PlotterState {
  /** Adds spectra, curves, text and lines to the plot, and removes them. */
  readonly overlays: PlotOverlays;
  /** Writes the plot as a table or as a page of PostScript. */
  readonly files: PlotFiles;
  /** @internal */
  readonly display: PlotDisplay;
  /** A drawing that a batch run has yet to print. */
  #unfinished?: PlotState;
  #counted: { state?: PlotState; count: number } = { state: this.state, count: 0 };

  constructor(workspace: PlotterHost) {
    super(workspace);
    this.overlays = new PlotOverlays(this, workspace.g);
    this.files = new PlotFiles(this, workspace.g);
    this.display = new PlotDisplay(workspace.console);
  }

  /** The ends of the axes on which the shown spectrum is drawn. */
  spectrumRanges(): { x: PlotRange; y: PlotRange } | undefined {
    const panel = this.shown && spectrumPanels(this.state, this.shown, this.context())[0];
    return panel && { x: panel.x.range, y: panel.y.range };
  }

  /**
   * Plots a copy of the spectrum in place of all that was plotted. It is cheap, because the drawing is left for later.
   */
  follow(spectrum: Spectrum, options: SpectrumLook & { header?: PlotHeaderSize } = {}): void {
    const { colour, header = "full", ...look } = checkedOptions("follow", options, FOLLOW_CHECKS);
    if (spectrum.nchan === 0) return;
    const { g, console } = this.workspace;
    const startsAbsolute = !this.shown && this.state.axis.relative;
    if (startsAbsolute) console.note("The first plot has an absolute axis, as in GBTIDL. Type setabsrel after it.");
    const axis = startsAbsolute ? { ...this.state.axis, relative: false } : this.state.axis;
    const settlesUnit = !spectrum.isContinuum && spectrum.reference_frequency > 0;
    this.update({
      shown: spectrum.with(),
      colour: colour ?? colourFromIdl(g.showcolor),
      look,
      captions: { topUnit: this.state.captions?.topUnit },
      header,
      front: "spectrum",
      overlays: [],
      axis: settlesUnit ? { ...axis, frequencyUnit: unitOf("frequency", axis, spectrum) } : axis,
    });
    this.display.page?.glimpse();
  }

  /** Draws a map or any other figure in front of the spectrum, until a spectrum is shown again. */
  showFigure(figure: Figure): void {
    this.update({ picture: { figure: asFigure("The figure", figure), zooms: [], overlays: [] }, front: "picture" });
    this.draw();
  }

  /** @internal Shows a figure that is being drawn piece by piece. Unless it is new, it keeps its zoom and overlays. */
  showDrawing(figure: Figure, { isNew }: { isNew: boolean }): void {
    if (isNew) this.printUnfinished();
    const kept = isNew ? undefined : this.state.picture;
    this.update({ picture: { zooms: [], overlays: [], ...kept, figure }, front: "picture" });
  }

  /**
   * @internal Has a batch run print the plot once, when it is finished: when another takes its place, or at the end of
   * the line or program.
   */
  leaveUnfinished(): void {
    if (!this.workspace.console.interactive) this.#unfinished = this.state;
    this.display.page?.glimpse();
  }

  /** @internal A number that changes whenever the plot changes or is drawn again. */
  get drawingCount(): number {
    if (this.#counted.state !== this.state) this.#counted = { state: this.state, count: this.#counted.count + 1 };
    return this.#counted.count;
  }

  /** @internal The plot as SVG text or PNG bytes; undefined if nothing is plotted. */
  snapshot(format: "svg" | "png", options: SaveFigureOptions = {}): string | Buffer | undefined {
    const figure = this.figure();
    return figure && renderFigure(figure, format, options);
  }

  /** IDL's PLOT: draws y against x, or one array against its index, in front of the spectrum. */
  plotArrays(first: Float64Array, second: Float64Array | undefined, given: CurveKeywords & PlotFrameKeywords): void {
    const keywords = checkedOptions("plotArrays", given, { ...CURVE_KEYWORD_CHECKS, ...FRAME_KEYWORD_CHECKS });
    this.showFigure(arrayFigure(arrayCurve(first, second, keywords), keywords));
  }

  /** Removes the spectrum, any figure and all overlays from the plot. */
  clear(): void {
    this.update({ shown: undefined, picture: undefined, front: "spectrum", overlays: [] });
  }

  /** Changes how spectra are drawn. */
  setLook(look: Partial<PlotLook>): void {
    this.update(checkedOptions("setLook", look, LOOK_CHECKS));
  }

  /**
   * Sets the title and the labels of what is plotted; those that are left out stay. They last until the next spectrum
   * is shown, but for `topUnit`, which holds for later spectra too.
   */
  setCaptions(given: PlotCaptions): void {
    const changes = checkedOptions("setCaptions", given, CAPTION_CHECKS);
    const picture = frontPicture(this.state);
    if (picture && (changes.labels ?? changes.topUnit))
      throw new UserError("The plot is not one of spectra.", "Plot one with show. A curve of oplot takes label=.");
    const count = 1 + this.state.overlays.filter(({ layer }) => layer.kind === "spectrum").length;
    if (changes.labels && changes.labels.length > count)
      throw new UserError(
        `There are ${changes.labels.length} labels, but ${count} spectra.`,
        "Add the spectra first, with oshow.",
      );
    const captions = { ...(picture ?? this.state).captions, ...changes };
    const [panel] =
      changes.topUnit && this.shown ? spectrumPanels({ ...this.state, captions }, this.shown, this.context()) : [];
    if (changes.topUnit && panel && !panel.sideAxes) throw noTopAxis(changes.topUnit);
    this.updateSheet({ captions });
  }

  /** Takes away the second x axis that `topUnit` gave. */
  removeTopAxis(): void {
    this.update({ captions: { ...this.state.captions, topUnit: undefined, topLabel: undefined } });
  }

  /** Sets the limits of one axis or both, in plot units; null frees one. They hold over later spectra. */
  zoom(ranges: { x?: PlotRange | null; y?: PlotRange | null }): void {
    const { x, y } = checkedOptions("zoom", ranges, { x: asZoomRange, y: asZoomRange });
    const { zooms } = frontPicture(this.state) ?? this.state;
    const limits: ZoomLimits = {
      ...zooms.at(-1),
      ...(x !== undefined && { x: x ? ascending(x) : undefined, unit: this.drawnAxis()?.unit }),
      ...(y !== undefined && { y: y ? ascending(y) : undefined }),
    };
    this.updateSheet({ zooms: limits.x || limits.y ? [...zooms.slice(1 - MAX_ZOOM_LEVELS), limits] : [] });
  }

  /** Undoes all zooms, or with `oneStep` only the last. */
  unzoom(options: { oneStep?: boolean } = {}): void {
    const { oneStep } = checkedOptions("unzoom", options, { oneStep: asToggle });
    this.updateSheet({ zooms: oneStep ? (frontPicture(this.state) ?? this.state).zooms.slice(0, -1) : [] });
  }

  /** Returns what is plotted as a figure, or undefined if nothing is. */
  figure(): Figure | undefined {
    if (!frontPicture(this.state))
      this.warnOnce(drawableAxis(this.kind, this.state).excuse ?? this.drawnAxis()?.warning);
    return composeFigure(this.state, this.context());
  }

  /** Returns what is plotted as a figure, and refuses to go on if nothing is. */
  requireFigure(): Figure {
    const figure = this.figure();
    if (figure) return figure;
    throw new UserError("Nothing is plotted.", "Plot something first, for example with show.");
  }

  /** Draws now, in the page if a browser shows it and otherwise in the terminal. */
  draw(): void {
    if (this.#unfinished === this.state) this.#unfinished = undefined;
    this.printUnfinished();
    this.undrawn = new WeakSet();
    this.#counted = { count: this.#counted.count };
    this.display.draw(() => this.figure());
  }

  /** Draws what has changed since the last drawing, if a person is looking. */
  flush(): void {
    this.printUnfinished();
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
  cursor(asked: CursorRequest, options: { redraw?: boolean } = {}): PlotClick & { readonly channel: number } {
    const request = checkedOptions("cursor", asked, CURSOR_REQUEST_CHECKS, ["prompt"]);
    const { redraw = true } = checkedOptions("cursor", options, { redraw: asToggle });
    if (redraw) this.flush();
    const axis = () => (frontPicture(this.state) ? undefined : (this.drawnAxis() ?? this.axis()));
    const click = this.display.click(request, axis()?.unit ?? "");
    // The page's menus stay live meanwhile, so the axis may have changed.
    return { ...click, channel: axis()?.toChannel(click.x) ?? NaN };
  }

  private printUnfinished(): void {
    const unfinished = this.#unfinished;
    this.#unfinished = undefined;
    if (unfinished) this.display.draw(() => composeFigure(unfinished, this.context()));
  }

  private context(): PlotContext {
    const { regionboxes, regions, nregion, zlinecolor } = this.workspace.g;
    return {
      kind: this.kind,
      regions: regionboxes ? regions.slice(0, nregion).map(([first, last]) => [first, last]) : [],
      zeroLineColour: colourFromIdl(zlinecolor),
    };
  }
}

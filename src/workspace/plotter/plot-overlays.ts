import { CURVE_KEYWORD_CHECKS, arrayCurve, type CurveKeywords } from "../../plot/array-plot";
import { SPECTRUM_LOOK_CHECKS, type SpectrumLook } from "../../plot/captions";
import { colourFromIdl, seriesColour, type Colour } from "../../plot/colours";
import type { AreaLayer, CurveLayer, LegendLayer, TextLayer } from "../../plot/figure";
import { asColour, asRange } from "../../plot/figure-checks";
import { asCurveOverlay, asTextOverlay, asVerticalLine } from "../../plot/overlays";
import { curveLayer, markerLayers, ruleLayer, textLayer } from "../../plot/overlays";
import type { CurveOverlay, Keep, TextOverlay, VerticalLine } from "../../plot/overlays";
import {
  OVERLAY_GROUPS,
  frontPicture,
  isToggled,
  type LowerPanel,
  type OverlaidSpectrum,
  type PlotOverlay,
  type OverlayGroup,
  type PlotState,
  type Sheet,
} from "../../plot/plot-state";
import { isUsableRange } from "../../plot/viewport";
import type { Spectrum } from "../../spectrum/spectrum";
import { hasSpurFields, spurChannels } from "../../spectrum/spurs";
import { asList, asNumber, asText, badValue, checkedOptions, requireWord } from "../../support/arguments";
import { UserError } from "../../support/user-error";
import type { GuideState } from "../guide-fields";
import type { PlotterState } from "./plotter-state";

type OverlaidPlot = PlotterState & { follow(spectrum: Spectrum, look: SpectrumLook): void };

/** What is drawn over the plot until the next spectrum is shown. Nothing here draws: see `Plotter.draw`. */
export class PlotOverlays {
  constructor(
    private readonly plotter: OverlaidPlot,
    private readonly g: GuideState,
  ) {}

  /**
   * Adds a copy of a spectrum, on its own x values. The legend uses `name` if the headers do not tell it from the
   * others. `panel` counts the panels from 0 at the top.
   */
  addSpectrum(spectrum: Spectrum, options: SpectrumLook & { name?: string; panel?: number } = {}): void {
    const checks = {
      ...SPECTRUM_LOOK_CHECKS,
      name: asText,
      panel: asNumber({ min: 0, max: this.lastPanel, whole: true }),
    };
    const { name, panel = 0, ...look } = checkedOptions("addSpectrum", options, checks);
    this.plotter.bringForward("spectrum");
    if (!this.plotter.shown) return this.plotter.follow(spectrum, look);
    const usual = colourFromIdl(this.g.oshowcolor);
    const earlier = this.spectra.filter((each) => (each.panel ?? 0) === panel).length;
    const colour = look.colour ?? (usual === "foreground" ? seriesColour(earlier - Math.sign(panel)) : usual);
    this.addBesideShown({ kind: "spectrum", spectrum, ...look, colour, name, ...(panel > 0 && { panel }) });
  }

  /** Adds a copy of a spectrum in a panel of its own, below the others and on the same x axis. */
  addPanel(spectrum: Spectrum, options: SpectrumLook & LowerPanel = {}): void {
    const checks = { ...SPECTRUM_LOOK_CHECKS, ylabel: asText, yRange: asRange, height: asNumber({ positive: true }) };
    const chosen = checkedOptions("addPanel", options, checks);
    if (chosen.yRange && !isUsableRange(chosen.yRange))
      throw badValue("yRange", chosen.yRange, "two different numbers");
    this.plotter.requireShown();
    this.plotter.bringForward("spectrum");
    const colour = this.plotter.state.colour ?? "foreground";
    this.addBesideShown({ kind: "spectrum", spectrum, colour, ...chosen, panel: this.lastPanel + 1 });
  }

  /**
   * Adds a curve, and returns its index among the curves. If there is both a spectrum and a picture, `over` chooses
   * between them.
   */
  addCurve(given: CurveOverlay, over: PlotState["front"] = "spectrum"): number {
    const curve = asCurveOverlay("The curve", given);
    const front = requireWord("over", over, ["spectrum", "picture"]);
    const { shown, picture } = this.plotter.state;
    this.plotter.bringForward(shown && picture ? front : picture ? "picture" : "spectrum");
    const index = this.members("oplots").length;
    const layer = curveLayer({ ...curve, colour: curve.colour ?? colourFromIdl(this.g.oplotcolor) }, this.keep);
    this.add([{ group: "oplots", id: curve.id, layer }]);
    return index;
  }

  /** IDL's OPLOT: adds y against x, or one array against its index, to the last plot of arrays or the spectrum. */
  addArrays(first: Float64Array, second: Float64Array | undefined, keywords: CurveKeywords): void {
    const {
      kind: _,
      sorted: __,
      ...curve
    } = arrayCurve(first, second, checkedOptions("addArrays", keywords, CURVE_KEYWORD_CHECKS));
    this.requirePlot();
    this.addCurve(curve, "picture");
  }

  /** @internal Adds what IDL's graphics draw, in the units of the plot, to the last picture or else the spectrum. */
  addDrawing(layer: CurveLayer | AreaLayer | TextLayer | LegendLayer): void {
    const { keep } = this;
    if (layer.kind === "legend") return this.add([{ group: "annotations", layer }]);
    if (layer.kind === "text") return this.add([{ group: "annotations", layer: textLayer(layer, keep) }]);
    const x = Float64Array.from(layer.x, keep);
    this.add([{ group: "oplots", layer: { ...layer, x } }]);
  }

  /** Writes text on the plot. */
  addText(given: TextOverlay): void {
    const text = asTextOverlay("The text", given);
    const layer = textLayer({ ...text, colour: text.colour ?? colourFromIdl(this.g.annotatecolor) }, this.keep);
    this.add([{ group: "annotations", id: text.id, layer }]);
  }

  /** Marks a place, given in the units of the plot, with a cross and a label. The label is its x and y by default. */
  addMarker(x: number, y: number, text = `${Number(x.toPrecision(8))}, ${Number(y.toPrecision(5))}`): void {
    const layers = markerLayers(this.keep(x), y, text, colourFromIdl(this.g.markercolor));
    this.add(layers.map((layer) => ({ group: "marks", layer })));
  }

  /** Adds vertical lines, which can later be removed together by their `id`. */
  addVerticalLines(given: readonly VerticalLine[], options: { id?: string; colour?: Colour } = {}): void {
    const lines = asList(asVerticalLine)("A vertical line", given);
    const { id, colour } = checkedOptions("addVerticalLines", options, { id: asText, colour: asColour });
    if (lines.some((line) => "channel" in line)) this.plotter.bringForward("spectrum");
    const { keep } = this;
    const shade = colour ?? colourFromIdl(this.g.vlinecolor);
    this.add(lines.map((line) => ({ group: "vlines", id, layer: ruleLayer(line, shade, keep) })));
  }

  /** Marks the channels of the shown spectrum where VEGAS makes spurs; with `centre`, the central one too. */
  markSpurs(centre: boolean): void {
    const shown = this.plotter.requireShown();
    if (!hasSpurFields(shown)) {
      throw new UserError(`Scan ${shown.scan_number} does not say where its spurs are.`, "Only VEGAS data do.");
    }
    const lines = spurChannels(shown, shown.nchan, { centre }).map((channel) => ({ channel }));
    this.remove("vlines", { id: "__spurs" });
    this.addVerticalLines(lines, { id: "__spurs" });
  }

  /** Removes a whole group of overlays, or those of it that have an `id` or `index`. */
  remove(groupName: OverlayGroup, options: { id?: string; index?: number } = {}): void {
    const group = requireWord("The group", groupName, OVERLAY_GROUPS);
    const { id, index } = checkedOptions("remove", options, { id: asText, index: asNumber({ whole: true }) });
    const spare = ({ overlays }: Sheet) => {
      const members = overlays.filter((overlay) => overlay.group === group);
      const going = new Set(members.filter((overlay, i) => (id ?? overlay.id) === overlay.id && (index ?? i) === i));
      return going.size > 0 ? { overlays: overlays.filter((overlay) => !going.has(overlay)) } : undefined;
    };
    const inFront = spare(this.sheet);
    if (inFront) this.plotter.updateSheet(inFront);
    // A command that replaces its own drawing must find it even behind a picture.
    const behind = id === undefined ? undefined : spare(this.plotter.state);
    if (behind) this.plotter.update(behind);
  }

  /** Refuses if nothing is plotted. For commands that would otherwise do nothing, unseen. */
  requirePlot(): void {
    if (this.plotter.shown || frontPicture(this.plotter.state)) return;
    throw new UserError("Nothing is plotted.", "Plot something first, for example with show.");
  }

  private addBesideShown(layer: OverlaidSpectrum): void {
    if (layer.spectrum.isContinuum !== this.plotter.requireShown().isContinuum) {
      throw new UserError("A spectrum and continuum data share no x axis.", "Plot this one by itself with show.");
    }
    this.plotter.axis(layer.spectrum); // Refuses one that cannot be put on the plot's axis.
    this.add([{ group: "oshows", layer: { ...layer, spectrum: layer.spectrum.with() } }]);
  }

  private get spectra(): OverlaidSpectrum[] {
    return this.plotter.state.overlays.flatMap(({ layer }) => (layer.kind === "spectrum" ? layer : []));
  }

  private get lastPanel(): number {
    return Math.max(0, ...this.spectra.map(({ panel = 0 }) => panel));
  }

  private get sheet(): Sheet {
    return frontPicture(this.plotter.state) ?? this.plotter.state;
  }

  private members(group: OverlayGroup): PlotOverlay[] {
    return this.sheet.overlays.filter((overlay) => overlay.group === group);
  }

  private get keep(): Keep {
    const axis = frontPicture(this.plotter.state) ? undefined : this.plotter.drawnAxis();
    return axis?.toChannel ?? ((x) => x);
  }

  private add(overlays: readonly PlotOverlay[]): void {
    if (overlays.some(isToggled)) this.plotter.update({ overlaysVisible: true });
    this.plotter.updateSheet({ overlays: [...this.sheet.overlays, ...overlays] });
  }
}

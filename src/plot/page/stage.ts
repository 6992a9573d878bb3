import type uPlot from "uplot";
import type { Theme } from "../colours";
import type { PlotClick } from "../cursor";
import { gridShape, shareAxes, type Figure, type Layer, type Panel } from "../figure";
import type { Action, PixelView, View } from "../live/protocol";
import { fittingYRange } from "../ranges";
import { isUsableRange } from "../viewport";
import { Chart, chartSize, stackedSize } from "./chart";
import { byId, fillTerms } from "./dom";
import { rangesOfBox, watchGestures, type AxisLimits } from "./gestures";
import { PageCanvas } from "./page-canvas";
import { readout } from "./readout";

/** The wheel and drags zoom here at once, and tell the prompt when they pause. */
const SETTLE_MS = 200;

/** The charts, and what the mouse does on them. */
export class Stage {
  dragFlags = true;
  private readonly holder = byId("panels");
  private charts: Chart[] = [];
  private layoutKey = "";
  private view?: View;
  private theme: Theme = "light";
  /** A zoom that the prompt does not know of yet. */
  private ahead?: AxisLimits;
  private settleTimer?: number;
  /** The clicks that the waiting command has had so far. */
  private marks: Layer[] = [];

  private readonly page = new PageCanvas({
    point: (panel, place) => this.point(panel, place),
    click: (click, withAlt) => this.click(click, withAlt),
  });

  constructor(private readonly send: (action: Action) => void) {
    new ResizeObserver(() => this.draw()).observe(this.holder);
  }

  show(view: View, theme: Theme): void {
    const { plotId, figure } = this.view ?? {};
    const rangesOf = (panel?: Panel) => String([panel?.x.range, panel?.y.range]);
    const hasCaughtUp =
      this.settleTimer === undefined && rangesOf(figure?.panels[0]) !== rangesOf(view.figure?.panels[0]);
    if (view.plotId !== plotId || hasCaughtUp) this.ahead = undefined;
    if (view.plotId !== plotId) {
      this.marks = [];
      fillTerms(byId("readout"), []);
    }
    [this.view, this.theme] = [view, theme];
    this.draw();
  }

  /** Goes back to the prompt's own zoom. */
  dropZoom(): void {
    clearTimeout(this.settleTimer);
    this.ahead = this.settleTimer = undefined;
    this.draw();
  }

  dropMarks(): void {
    this.marks = [];
    this.draw();
  }

  unzoom(): void {
    this.dropZoom();
    this.send({ type: "unzoom" });
  }

  private draw(): void {
    const figure = this.view?.figure ?? { panels: [] };
    const room = this.holder.getBoundingClientRect();
    this.drawCharts(figure.page ? { panels: [] } : figure, room);
    if (!figure.page) return this.page.canvas.remove();
    if (!this.page.canvas.isConnected) this.holder.append(this.page.canvas);
    this.page.draw(figure, figure.page, this.marks, this.theme, room);
  }

  private drawCharts(figure: Figure, room: DOMRect): void {
    const panels = figure.panels.map((panel, i) => this.adjusted(panel, figure.stacked === true, i));
    const [grid, isShared] = [gridShape(figure), shareAxes(panels)];
    const sizes = panels.map((panel) => (panel.aspect ? chartSize(panel, grid, room, isShared) : undefined));
    const labels = panels.map(({ x, y, title, layers, sideAxes }) => [
      x.label,
      y.label,
      title,
      layers[0]?.kind === "image",
      sideAxes?.length,
    ]);
    const key = JSON.stringify([this.theme, room.width, room.height, grid, labels, sizes]);
    if (key === this.layoutKey) return this.charts.forEach((chart, i) => chart.update(panels[i]));
    this.layoutKey = key;
    for (const { plot } of this.charts) plot.destroy();
    this.holder.style.gridTemplateColumns = `repeat(${grid.columns}, auto)`;
    this.charts = panels.map((panel, i) =>
      this.addChart(panel, {
        ...(figure.stacked ? stackedSize(panel, panels, room) : chartSize(panel, grid, room, isShared)),
        theme: this.theme,
        labelsX: !(isShared || figure.stacked) || i >= (grid.rows - 1) * grid.columns,
        labelsY: !isShared || i % grid.columns === 0,
        showsBar: !isShared || i % grid.columns === grid.columns - 1,
      }),
    );
  }

  private adjusted(panel: Panel, isStacked: boolean, index: number): Panel {
    const { x = panel.x.range } = this.ahead ?? {};
    const y = isStacked && index > 0 ? undefined : this.ahead?.y;
    const fitted = panel.layers
      .filter((layer) => layer.kind === "curve")
      .slice(0, this.ahead && !(isStacked && index > 0) ? this.view?.fittedCurves : 0);
    const yRange = y ?? (fitted.length > 0 ? fittingYRange(fitted, x) : panel.y.range);
    return {
      ...panel,
      x: { ...panel.x, range: x },
      y: { ...panel.y, range: yRange },
      // Only the prompt knows the values of a second axis, which so stays bare until the prompt has caught up.
      sideAxes: panel.sideAxes?.map((axis) => (String(x) === String(panel.x.range) ? axis : { ...axis, ticks: [] })),
      layers: [...panel.layers, ...this.marks, ...pixelOutline(this.view?.pixel)],
    };
  }

  private addChart(panel: Panel, look: Chart["look"]): Chart {
    const chart: Chart = new Chart(this.holder, panel, look, (box) => this.select(chart, box));
    watchGestures(chart, {
      point: ({ panel }, place) => this.point(panel, place),
      click: (click, withAlt) => this.click(click, withAlt),
      move: (ranges) => this.zoom(this.allowed(chart, ranges), SETTLE_MS),
      unzoom: () => this.view?.request ?? this.unzoom(),
    });
    return chart;
  }

  private point(panel?: Panel, place?: { x: number; y: number }): void {
    const isLower = this.view?.figure?.stacked && panel !== this.charts[0]?.panel;
    const view = this.view && isLower ? { ...this.view, spectral: undefined } : this.view;
    fillTerms(byId("readout"), view && panel && place ? readout(view, panel, place.x, place.y) : []);
  }

  private select(chart: Chart, box: uPlot.BBox): void {
    chart.plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    if (!this.view || box.width + box.height === 0) return;
    const flags = this.dragFlags && this.view.waterfall !== undefined && !this.view.request;
    const { x, y } = rangesOfBox(chart, box, flags);
    if (flags && x && y) this.send({ type: "flag", plotId: this.view.plotId, x, y });
    else this.zoom(this.allowed(chart, { x, y }), 0);
  }

  /** The limits of y are those of a stack's first panel, so a lower one zooms only x. */
  private allowed(chart: Chart, ranges: AxisLimits): AxisLimits {
    return this.view?.figure?.stacked && chart !== this.charts[0] ? { x: ranges.x } : ranges;
  }

  private zoom(ranges: AxisLimits, delayMs: number): void {
    const usable = Object.entries(ranges).filter(([, range]) => range && isUsableRange(range));
    if (!this.view || usable.length === 0) return;
    const { plotId } = this.view;
    const zoom = (this.ahead = { ...this.ahead, ...Object.fromEntries(usable) });
    clearTimeout(this.settleTimer);
    this.settleTimer = setTimeout(() => {
      this.settleTimer = undefined;
      this.send({ type: "zoom", plotId, ...zoom });
    }, delayMs);
    this.draw();
  }

  private click(click: PlotClick, withAlt: boolean): void {
    if (!this.view) return;
    const { plotId, request } = this.view;
    if (!request) {
      const type = withAlt ? "mark" : this.view.figure?.cube && click.button === "left" ? "pixel" : undefined;
      return type && this.send({ type, plotId, x: click.x, y: click.y });
    }
    const button = withAlt ? "middle" : click.button;
    this.send({ type: "click", plotId, requestId: request.id, ...click, button });
    byId("request").hidden = true;
    const [x, y] = [Float64Array.of(click.x), Float64Array.of(click.y)];
    if (button === "middle" || (button === "left" && request.needsY && !request.middle))
      this.marks.push({
        kind: "curve",
        x,
        y,
        style: "points",
        symbol: "plus",
        symbolSize: 2,
        thickness: 2,
        colour: "blue",
      });
    else if (button === "left")
      this.marks.push({ kind: "rule", axis: "x", at: click.x, colour: "blue", dash: "dashed" });
    this.draw();
  }
}

/** Light edged in dark, so that it shows on any colour. */
function pixelOutline(pixel: PixelView | undefined): Layer[] {
  if (!pixel) return [];
  const x = Float64Array.from([0, 1, 1, 0, 0], (end) => pixel.x[end]);
  const y = Float64Array.from([0, 0, 1, 1, 0], (end) => pixel.y[end]);
  return [
    { kind: "curve", x, y, colour: "#000000", thickness: 4 },
    { kind: "curve", x, y, colour: "#ffffff", thickness: 2 },
  ];
}

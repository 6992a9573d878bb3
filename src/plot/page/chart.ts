import uPlot from "uplot";
import { shadeOf, type Theme } from "../colours";
import { imageOf, type PanelAxis, type Panel } from "../figure";
import {
  horizontalTicks,
  labelShrinkage,
  paintColourBar,
  paintSideAxes,
  roomBeside,
  roomOnSide,
  roomForColourBar,
  verticalTicks,
} from "../paint/axes";
import { paintCaptions } from "../paint/captions";
import { paintLayers } from "../paint/layers";
import { plainText } from "../text/runs";
import { typeset } from "../ticks";
import { outlineOf } from "../trace";
import { fitAspect, scaleOf, viewportOf, type Viewport } from "../viewport";
import { FONT_FAMILY, canvasSurface } from "./canvas-surface";

/** In CSS pixels. */
const FONT_SIZE = 14;
const NUMBERS_HEIGHT = 28;
const X_AXIS_HEIGHT = 56;
const LABEL_SIZE = 24;
const EDGE = 12;
/** Wide enough for most numbers, so that the plot does not shift as it is zoomed. */
const MIN_NUMBERS_WIDTH = 52;
const GRID_SHADES: Record<Theme, string> = { light: "#eef0f3", dark: "#20252c" };

export interface ChartLook {
  readonly theme: Theme;
  /** The room for the whole chart. */
  readonly width: number;
  readonly height: number;
  /** Inner panels of a grid leave their labels to the outer ones. */
  readonly labelsX: boolean;
  readonly labelsY: boolean;
  readonly showsBar: boolean;
  /** The room for the numbers of y, which stacked panels share so that their frames line up. */
  readonly numbersWidth?: number;
}

/**
 * One panel. uPlot lays out the axes and tracks the mouse, on scales from 0 to 1; the ticks and the layers come from
 * the code that also draws the files.
 */
export class Chart {
  readonly plot: uPlot;

  constructor(
    parent: HTMLElement,
    public panel: Panel,
    readonly look: ChartLook,
    onSelect: (box: uPlot.BBox) => void,
  ) {
    const unit: uPlot.Scale = { time: false, auto: false, range: [0, 1] };
    const { top, right, left, bottom, width, height } = this.layOut();
    const options: uPlot.Options = {
      width: left + width + right,
      height: top + height + bottom,
      padding: [top, right, look.labelsX ? 0 : bottom, 0],
      legend: { show: false },
      scales: { x: unit, y: unit },
      series: [{}, { paths: () => null, points: { show: false } }],
      axes: [this.axis("x"), this.axis("y")],
      cursor: {
        points: { show: false },
        drag: { x: true, y: true, uni: imageOf(panel) ? undefined : 24, dist: 4, setScale: false },
        bind: { dblclick: () => null },
      },
      hooks: { draw: [(plot) => this.paint(plot)], setSelect: [(plot) => onSelect({ ...plot.select })] },
    };
    this.plot = new uPlot(options, [[0, 1], [0, 1]], parent); // prettier-ignore
  }

  /** Keeps the size, so that it is quick enough for every frame of a drag. */
  update(panel: Panel): void {
    this.panel = panel;
    this.plot.redraw(false, true);
  }

  /** In CSS pixels from the corner of the plotting area. */
  get viewport(): Viewport {
    const { width, height } = this.plot.bbox;
    return viewportOf(this.panel, { left: 0, top: 0, width: width / uPlot.pxRatio, height: height / uPlot.pxRatio });
  }

  private layOut() {
    const { panel, look } = this;
    const bar = look.showsBar && imageOf(panel)?.scale;
    const top = EDGE + roomOver(panel);
    const bottom = look.labelsX ? X_AXIS_HEIGHT : EDGE / 2;
    const left = look.labelsY ? (look.numbersWidth ?? numbersWidth(panel.y, look.height)) + LABEL_SIZE : 0;
    const right = bar ? roomForColourBar(bar, look.height, FONT_SIZE) + EDGE : look.showsBar ? 2 * EDGE : EDGE;
    return { top, right, left, bottom, width: look.width, height: look.height };
  }

  private axis(name: "x" | "y"): uPlot.Axis {
    const { theme, width, height, labelsX, labelsY } = this.look;
    const isLabelled = name === "x" ? labelsX : labelsY;
    const axis = (): PanelAxis => this.panel[name];
    const ticks = () =>
      (name === "x" ? horizontalTicks(axis(), width, FONT_SIZE) : verticalTicks(axis(), height, FONT_SIZE)).major;
    return {
      show: isLabelled,
      label: plainText(axis().label),
      labelSize: name === "x" ? X_AXIS_HEIGHT - NUMBERS_HEIGHT : LABEL_SIZE,
      labelFont: `${Math.floor(FONT_SIZE * labelShrinkage(axis().label, name === "x" ? width : height, FONT_SIZE))}px ${FONT_FAMILY}`,
      font: `${FONT_SIZE - 1}px ${FONT_FAMILY}`,
      size: name === "x" ? NUMBERS_HEIGHT : () => this.look.numbersWidth ?? numbersWidth(axis(), height),
      gap: 3,
      space: 1,
      stroke: shadeOf("foreground", theme),
      grid: { stroke: GRID_SHADES[theme], width: 1 },
      ticks: { stroke: shadeOf("gray", theme), width: 1, size: 5 },
      splits: () => ticks().map(({ value }) => scaleOf(axis(), 0, 1).place(value)),
      values: () => ticks().map(({ label }) => plainText(typeset(label))),
    };
  }

  private paint({ ctx: context, bbox }: uPlot): void {
    const { panel, look } = this;
    const ratio = uPlot.pxRatio;
    const view = viewportOf(panel, {
      left: bbox.left / ratio,
      top: bbox.top / ratio,
      width: bbox.width / ratio,
      height: bbox.height / ratio,
    });
    const easel = {
      surface: canvasSurface(context),
      theme: look.theme,
      fontSize: FONT_SIZE,
      lineWidth: 1,
      grain: 1 / ratio,
      sheet: { left: 0, top: 0, width: context.canvas.width / ratio, height: context.canvas.height / ratio },
    };
    const bar = look.showsBar && imageOf(panel)?.scale;
    context.save();
    context.scale(ratio, ratio);
    paintLayers(easel, view, panel.layers);
    easel.surface.stroke([outlineOf(view)], { shade: shadeOf("gray", look.theme), width: 1 });
    paintSideAxes(easel, view, panel);
    paintCaptions(easel, view, { ...panel, layers: [] });
    if (bar) paintColourBar(easel, view, bar);
    context.restore();
  }
}

function numbersWidth(axis: PanelAxis, height: number): number {
  return Math.max(MIN_NUMBERS_WIDTH, roomBeside({ ...axis, label: "" }, height, FONT_SIZE) + EDGE / 2);
}

/** The size of each panel's plotting area, in a grid that fills some room. */
export function chartSize(panel: Panel, grid: { columns: number; rows: number }, room: DOMRect, sharesAxes: boolean) {
  const [labelledColumns, labelledRows] = sharesAxes ? [1, 1] : [grid.columns, grid.rows];
  const bar = imageOf(panel)?.scale;
  const beside = numbersWidth(panel.y, room.height) + LABEL_SIZE;
  const after = bar ? roomForColourBar(bar, room.height, FONT_SIZE) : EDGE;
  const width = (room.width - labelledColumns * (beside + after)) / grid.columns - EDGE;
  const height = (room.height - labelledRows * X_AXIS_HEIGHT) / grid.rows - 1.5 * EDGE - roomOver(panel);
  const fitted = fitAspect(panel, Math.max(20, width), Math.max(20, height));
  return { width: Math.floor(fitted[0]), height: Math.floor(fitted[1]) };
}

/** The same for one of the panels of a stack. */
export function stackedSize(panel: Panel, stack: readonly Panel[], room: DOMRect) {
  const numbers = Math.max(...stack.map(({ y }) => numbersWidth(y, room.height / stack.length)));
  const free = stack.reduce((left, each) => left - 1.5 * EDGE - roomOver(each), room.height - X_AXIS_HEIGHT);
  const share = (panel.height ?? 1) / stack.reduce((sum, { height = 1 }) => sum + height, 0);
  const width = Math.max(20, Math.floor(room.width - numbers - LABEL_SIZE - 2 * EDGE));
  return { width, height: Math.max(20, Math.floor(free * share)), numbersWidth: numbers };
}

function roomOver(panel: Panel): number {
  return (panel.title ? FONT_SIZE : 0) + roomOnSide(panel, "top", 0, FONT_SIZE);
}

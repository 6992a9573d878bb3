import type uPlot from "uplot";
import { BUTTONS, type PlotClick } from "../cursor";
import type { PlotRange } from "../figure";
import type { Scale } from "../viewport";
import type { Chart } from "./chart";

export interface AxisLimits {
  x?: PlotRange;
  y?: PlotRange;
}

export interface GestureListener {
  /** The mouse is at a place, or has left. */
  point(chart: Chart, place?: { x: number; y: number }): void;
  click(click: PlotClick, withAlt: boolean): void;
  /** The wheel or a drag moves the axes. */
  move(ranges: AxisLimits): void;
  unzoom(): void;
}

/** In CSS pixels. */
const CLICK_SLACK = 4;
const ZOOM_PER_WHEEL_PIXEL = 1.002;
const PIXELS_PER_WHEEL_LINE = 30;

const between = (scale: Scale, from: number, to: number): PlotRange => [scale.value(from), scale.value(to)];

/** A box as axis ranges. A drag along one axis spans the whole of the other, which is then left out. */
export function rangesOfBox(
  { viewport }: Chart,
  { left, top, width, height }: uPlot.BBox,
  keepBoth: boolean,
): AxisLimits {
  const isPartial = (length: number, whole: number) => keepBoth || length < whole - 1;
  return {
    ...(isPartial(width, viewport.width) && { x: between(viewport.x, left, left + width) }),
    ...(isPartial(height, viewport.height) && { y: between(viewport.y, top + height, top) }),
  };
}

export function watchGestures(chart: Chart, listener: GestureListener): void {
  const { over, root } = chart.plot;
  const pixelOf = (event: MouseEvent) => {
    const { left, top } = over.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  const placeOf = (event: MouseEvent) => {
    const [[xPixel, yPixel], { x, y, height }] = [pixelOf(event), chart.viewport];
    return { x: x.value(xPixel), y: y.value(yPixel), xPixel: Math.round(xPixel), yPixel: Math.round(height - yPixel) };
  };
  const press = (start: MouseEvent) => {
    if (!over.contains(start.target as Node) || start.button > 2) return;
    const pans = start.shiftKey || start.button > 0;
    if (pans) {
      start.preventDefault();
      start.stopPropagation();
    }
    followDrag(chart, start, pans ? listener.move : undefined, () =>
      listener.click({ ...placeOf(start), button: BUTTONS[start.button] }, start.altKey),
    );
  };
  // Before uPlot, which would take a drag with Shift for a box.
  root.addEventListener("mousedown", press, { capture: true });
  over.addEventListener("mousemove", (event) => listener.point(chart, placeOf(event)));
  over.addEventListener("mouseleave", () => listener.point(chart));
  over.addEventListener("contextmenu", (event) => event.preventDefault());
  over.addEventListener("dblclick", listener.unzoom);
  const wheel = (event: WheelEvent) => {
    event.preventDefault();
    listener.move(wheelRanges(chart, event, pixelOf(event)));
  };
  over.addEventListener("wheel", wheel, { passive: false });
}

function followDrag(
  chart: Chart,
  start: MouseEvent,
  pan: ((ranges: AxisLimits) => void) | undefined,
  click: () => void,
): void {
  const { x, y, width, height } = chart.viewport;
  const drag = new AbortController();
  let [hasMoved, movesY] = [false, false];
  const move = (event: MouseEvent) => {
    const [dx, dy] = [event.clientX - start.clientX, event.clientY - start.clientY];
    hasMoved ||= Math.hypot(dx, dy) >= CLICK_SLACK;
    // A hand never moves quite level, and y should go on fitting the data unless the user means otherwise.
    movesY ||= Math.abs(dy) > 8 * CLICK_SLACK || chart.panel.aspect !== undefined;
    if (hasMoved) pan?.({ x: between(x, -dx, width - dx), ...(movesY && { y: between(y, height - dy, -dy) }) });
  };
  const release = () => {
    drag.abort();
    if (!hasMoved) click();
  };
  addEventListener("mousemove", move, { signal: drag.signal });
  addEventListener("mouseup", release, { signal: drag.signal });
}

/** The wheel zooms x about the mouse, or y with Shift, or both on a map. */
function wheelRanges({ viewport, panel }: Chart, event: WheelEvent, [xPixel, yPixel]: number[]): AxisLimits {
  const factor =
    ZOOM_PER_WHEEL_PIXEL ** ((event.deltaY || event.deltaX) * (event.deltaMode === 0 ? 1 : PIXELS_PER_WHEEL_LINE));
  const x = between(viewport.x, xPixel * (1 - factor), xPixel + (viewport.width - xPixel) * factor);
  const y = between(viewport.y, yPixel + (viewport.height - yPixel) * factor, yPixel * (1 - factor));
  return panel.aspect ? { x, y } : event.shiftKey ? { y } : { x };
}

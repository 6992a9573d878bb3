import type { PanelAxis, Panel, PlotRange, SideAxis } from "./figure";

/** In a renderer's own units, with y running down. */
export interface Rectangle {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export interface Scale {
  place(value: number): number;
  value(place: number): number;
}

/** A panel's axes laid over a rectangle. */
export interface Viewport extends Rectangle {
  readonly x: Scale;
  readonly y: Scale;
}

export function scaleOf({ range, log }: PanelAxis, start: number, length: number): Scale {
  const [from, to] = log ? range.map(Math.log10) : range;
  const gain = length / (to - from);
  if (!log) return { place: (value) => start + (value - from) * gain, value: (place) => from + (place - start) / gain };
  return {
    place: (value) => start + (Math.log10(value) - from) * gain,
    value: (place) => 10 ** (from + (place - start) / gain),
  };
}

/** Where each value of a side axis lies along a length. */
export function placeOnSideAxis(axis: SideAxis, start: number, length: number): (value: number) => number {
  const { samples } = axis;
  if (!samples || samples.length < 2) return scaleOf(axis, start, length).place;
  const last = samples.length - 1;
  const direction = Math.sign(samples[last] - samples[0]);
  return (value) => {
    let i = 0;
    while (i < last - 1 && (value - samples[i + 1]) * direction > 0) i++;
    return start + (length * (i + (value - samples[i]) / (samples[i + 1] - samples[i]))) / last;
  };
}

/** The part of a page that a panel's frame takes. */
export function areaOnPage({ place = [0, 0, 1, 1] }: Panel, page: Rectangle): Rectangle {
  const [left, bottom, right, top] = place;
  return {
    left: page.left + left * page.width,
    top: page.top + (1 - top) * page.height,
    width: (right - left) * page.width,
    height: (top - bottom) * page.height,
  };
}

/** The same axes, reaching over another rectangle. */
export function extended(view: Viewport, area: Rectangle): Viewport {
  return { ...area, x: view.x, y: view.y };
}

export function viewportOf(panel: Pick<Panel, "x" | "y">, area: Rectangle): Viewport {
  return {
    ...area,
    x: scaleOf(panel.x, area.left, area.width),
    y: scaleOf(panel.y, area.top + area.height, -area.height),
  };
}

export function contains({ left, top, width, height }: Rectangle, x: number, y: number): boolean {
  const slack = 1e-6;
  return x >= left - slack && x <= left + width + slack && y >= top - slack && y <= top + height + slack;
}

/** Where a point given in axis units, or as fractions of the panel, lies. */
export function placeOf(
  view: Viewport,
  { x, y, normal }: { x: number; y: number; normal?: boolean },
): [number, number] {
  return normal ? [view.left + x * view.width, view.top + (1 - y) * view.height] : [view.x.place(x), view.y.place(y)];
}

/** The largest size within the given one that has the panel's aspect. */
export function fitAspect(panel: Panel, width: number, height: number): [width: number, height: number] {
  if (!panel.aspect) return [width, height];
  const ratio = Math.min(20, Math.max(0.05, (panel.aspect * spanOf(panel.x.range)) / spanOf(panel.y.range)));
  return width > height * ratio ? [height * ratio, height] : [width, width / ratio];
}

export function spanOf([from, to]: PlotRange): number {
  return Math.abs(to - from);
}

export function ascending([from, to]: PlotRange): PlotRange {
  return from <= to ? [from, to] : [to, from];
}

/** Whether its ends are finite, and far enough apart for arithmetic to tell them apart. */
export function isUsableRange(range: PlotRange): boolean {
  return spanOf(range) > 1e-13 * Math.abs(range[0]) && spanOf(range) < Infinity;
}

/** A side axis over a part of its length, which is given as two fractions. */
export function partOfSideAxis(axis: SideAxis, [from, to]: PlotRange): SideAxis {
  const { samples: whole = [] } = axis;
  const valueAt = (fraction: number) => {
    if (whole.length < 2) return scaleOf(axis, 0, 1).value(fraction);
    const place = fraction * (whole.length - 1);
    const before = Math.min(whole.length - 2, Math.max(0, Math.floor(place)));
    return whole[before] + (place - before) * (whole[before + 1] - whole[before]);
  };
  const samples = axis.samples?.map((_, i) => valueAt(from + ((to - from) * i) / (whole.length - 1)));
  return { ...axis, range: [valueAt(from), valueAt(to)], samples };
}

import { BACKGROUNDS, shadeOf, type Colour } from "../colours";
import { imageOf, printable, type PanelAxis, type Panel, type SideAxis } from "../figure";
import { fittingTicks, typeset, type Ticks } from "../ticks";
import { outlineOf, type Polyline } from "../trace";
import { ascending, placeOnSideAxis, viewportOf, type Rectangle, type Viewport } from "../viewport";
import { shadeOn, strokeOf, textWidth, type Easel, type Lettering } from "./surface";

/** Sizes here are in heights of the font. */
const TICK_SIZE = 0.9;
const MINOR_TICK_SPACING = 0.4;
const BAR = { gap: 0.8, width: 1.1, steps: 128 };

export const ROOM_BELOW = 3.3;

export function horizontalTicks(axis: PanelAxis, width: number, fontSize: number): Ticks {
  return fittingTicks(
    axis,
    width,
    (label) => textWidth(label, fontSize * TICK_SIZE) + Math.min(2.5 * fontSize, width / 20),
  );
}

export function verticalTicks(axis: PanelAxis, height: number, fontSize: number): Ticks {
  const roomy = fittingTicks(axis, height, () => 2.4 * fontSize, 6);
  // One number gives no scale, so a low panel has its numbers closer together.
  return roomy.major.length > 2 ? roomy : fittingTicks(axis, height, () => 1.15 * fontSize, 4);
}

/** The width of a vertical axis's numbers and label. */
export function roomBeside(axis: PanelAxis, height: number, fontSize: number): number {
  const widths = verticalTicks(axis, height, fontSize).major.map(({ label }) =>
    textWidth(typeset(label), fontSize * TICK_SIZE),
  );
  return Math.max(0, ...widths) + fontSize * (axis.label ? 2.2 : 0.7);
}

export function roomForColourBar(scale: PanelAxis, height: number, fontSize: number): number {
  return (BAR.gap + BAR.width) * fontSize + roomBeside(scale, height, fontSize);
}

/** The room that a panel's side axes take outside one edge of its frame. */
export function roomOnSide({ sideAxes = [] }: Panel, side: SideAxis["side"], length: number, fontSize: number): number {
  const axis = sideAxes.find((each) => each.side === side && each.at === undefined);
  if (!axis) return 0;
  return side === "left" || side === "right" ? roomBeside(axis, length, fontSize) : (axis.label ? 2.8 : 1.4) * fontSize;
}

function lettering(easel: Easel, align: Lettering["align"], size = 1, colour?: Colour): Lettering {
  return { shade: shadeOn(easel, colour), size: easel.fontSize * size, align };
}

/** The easel on which an axis has its own size of letters. */
function easelFor(easel: Easel, { textSize = 1 }: PanelAxis): Easel {
  return { ...easel, fontSize: easel.fontSize * textSize };
}

/** The frame, with ticks on all four edges: inside, unless an image would hide them there. */
export function paintFrame(easel: Easel, view: Viewport, panel: Panel): void {
  const tickSize = imageOf(panel) ? -0.28 : 0.5;
  const isTaken = (side: SideAxis["side"]) =>
    panel.sideAxes?.some((axis) => axis.side === side && axis.at === undefined);
  for (const [axis, sides] of [
    [panel.x, ["bottom", "top"]],
    [panel.y, ["left", "right"]],
  ] as const) {
    const drawn = sides.slice(0, { both: 2, one: 1, none: 0 }[axis.edges ?? "both"]);
    for (const side of drawn) if (!isTaken(side)) paintAxisLine(easel, view, { ...axis, side }, tickSize);
  }
  paintSideAxes(easel, view, panel);
}

export function paintSideAxes(easel: Easel, view: Viewport, { sideAxes = [] }: Panel): void {
  for (const axis of sideAxes) {
    paintAxisLine(easel, view, axis, 0.5);
    paintAxisText(easel, view, axis);
  }
}

/** An axis as a line on the sheet: `across` is its y if it is level, and `outwards` points away from the panel. */
function geometryOf(easel: Easel, area: Rectangle, axis: SideAxis) {
  const { side, at = side === "top" || side === "right" ? 1 : 0 } = axis;
  const isLevel = side === "top" || side === "bottom";
  const { fontSize } = easelFor(easel, axis);
  const [start, length] = isLevel ? [area.left, area.width] : [area.top + area.height, -area.height];
  return {
    isLevel,
    ends: [start, start + length],
    across: isLevel ? area.top + (1 - at) * area.height : area.left + at * area.width,
    depth: isLevel ? area.height : area.width,
    outwards: side === "bottom" || side === "right" ? 1 : -1,
    place: placeOnSideAxis(axis, start, length),
    ticks: isLevel ? horizontalTicks(axis, area.width, fontSize) : verticalTicks(axis, area.height, fontSize),
  };
}

/** `usualTickSize` is in heights of the font. */
function paintAxisLine(easel: Easel, area: Rectangle, axis: SideAxis, usualTickSize: number): void {
  const { isLevel, ends, across, depth, outwards, place, ticks } = geometryOf(easel, area, axis);
  const point = (along: number, inwards: number) =>
    isLevel ? [along, across - outwards * inwards] : [across - outwards * inwards, along];
  const mark = (value: number, length: number): Polyline => [...point(place(value), 0), ...point(place(value), length)];
  const size = axis.tickLength === undefined ? usualTickSize * easelFor(easel, axis).fontSize : axis.tickLength * depth;
  const isGrid = size > depth * 0.4;
  const stroke = strokeOf(easel, { colour: axis.colour, thickness: 0.8 * (axis.thickness ?? 1) });
  const isCrowded = Math.abs(ends[1] - ends[0]) < ticks.minor.length * MINOR_TICK_SPACING * easel.fontSize;
  const minor = (isCrowded && axis.minorSteps === undefined ? [] : ticks.minor).map((value) =>
    mark(value, isGrid ? easel.fontSize / 4 : size / 2),
  );
  easel.surface.stroke([ends.flatMap((end) => point(end, 0)), ...minor], stroke);
  // A grid is drawn once, or the dashes from two edges would fill each other's gaps.
  if (size >= depth && (axis.side === "top" || axis.side === "right") && axis.edges !== "one") return;
  const { dash } = strokeOf(easel, { dash: axis.tickDash });
  easel.surface.stroke(
    ticks.major.map(({ value }) => mark(value, size)),
    { ...stroke, dash },
  );
}

/** The numbers and the label of one axis. `within` leaves out the numbers that would meet those of a neighbour. */
export function paintAxisText(outer: Easel, area: Rectangle, axis: SideAxis, within = false): void {
  const { isLevel, ends, across, depth, outwards, place, ticks } = geometryOf(outer, area, axis);
  const easel = easelFor(outer, axis);
  const { surface, fontSize } = easel;
  const edge = across + outwards * Math.max(0, -(axis.tickLength ?? 0) * depth);
  const style = lettering(easel, isLevel ? "middle" : outwards < 0 ? "end" : "start", TICK_SIZE, axis.colour);
  const [low, high] = ascending([ends[0], ends[1]]);
  for (const { value, label } of ticks.major) {
    const along = place(value);
    const half = isLevel ? textWidth(label, style.size) / 2 : style.size / 2;
    // A number that is cut off would read as another.
    if (isLevel && easel.sheet && along + half > easel.sheet.width + fontSize / 4) continue;
    if (within && (along - half < low || along + half > high)) continue;
    if (isLevel) surface.text(typeset(label), along, edge + fontSize * (outwards > 0 ? 1.3 : -0.5), style);
    else surface.text(typeset(label), edge + outwards * fontSize * 0.45, along + style.size * 0.36, style);
  }
  const beside = isLevel ? 0 : roomBeside(axis, area.height, fontSize);
  axis.label.split("\n").forEach((line, i) => {
    const look = lettering(easel, "middle", labelShrinkage(line, high - low, fontSize), axis.colour);
    const drop = i * 1.3 * fontSize;
    if (isLevel)
      surface.text(printable(line), (low + high) / 2, edge + fontSize * (outwards > 0 ? 2.8 : -1.9) + drop, look);
    else {
      const x = edge + outwards * (beside - fontSize * (outwards > 0 ? 0.4 : 0.85)) + drop;
      surface.text(printable(line), x, (low + high) / 2, { ...look, angleDeg: 90 });
    }
  });
}

/** The share of its usual size at which a label stays near enough within its axis. */
export function labelShrinkage(label: string, length: number, fontSize: number): number {
  return Math.min(1, (length + fontSize) / textWidth(label, fontSize));
}

export function paintXLabel(easel: Easel, area: Rectangle, label: string): void {
  const y = area.top + area.height + easel.fontSize * 2.9;
  easel.surface.text(
    printable(label),
    area.left + area.width / 2,
    y,
    lettering(easel, "middle", labelShrinkage(label, area.width, easel.fontSize)),
  );
}

export function paintYLabel(easel: Easel, area: Rectangle, label: string, x: number): void {
  const style = lettering(easel, "middle", labelShrinkage(label, area.height, easel.fontSize));
  easel.surface.text(printable(label), x, area.top + area.height / 2, { ...style, angleDeg: 90 });
}

/** To the right of an area. */
export function paintColourBar(easel: Easel, area: Rectangle, scale: PanelAxis): void {
  const { surface, fontSize } = easel;
  const right = area.left + area.width;
  const bar = viewportOf(
    { x: scale, y: scale },
    { ...area, left: right + BAR.gap * fontSize, width: BAR.width * fontSize },
  );
  const levels = new Float32Array(BAR.steps).map((_, i) => 1 - (i + 0.5) / BAR.steps);
  surface.raster({ ...bar, columns: 1, rows: BAR.steps, levels }, BACKGROUNDS[easel.theme]);
  const edge = bar.left + bar.width;
  const marks = verticalTicks(scale, bar.height, fontSize).major.map(({ value }) => bar.y.place(value));
  const lines = [outlineOf(bar), ...marks.map((y) => [edge, y, edge + fontSize * 0.25, y])];
  surface.stroke(lines, { shade: shadeOf("foreground", easel.theme), width: easel.lineWidth * 0.8 });
  paintAxisText(easel, bar, { ...scale, label: "", side: "right" });
  paintYLabel(easel, area, scale.label, right + roomForColourBar(scale, area.height, fontSize) - fontSize * 0.4);
}

// The header block above a figure, and the title and legend above a panel.
import { shadeOf } from "../colours";
import { legendOf, notesOf, printable, type CurveLayer, type FigureFact, type Figure, type Panel } from "../figure";
import type { Rectangle } from "../viewport";
import { roomOnSide } from "./axes";
import { paintSample } from "./curves";
import { shadeOn, textWidth, type Easel } from "./surface";

/** Sizes here are in heights of the font. */
const FACT = { size: 0.8, row: 1.2, gap: 0.5, spacing: 1.2 };
const LEGEND = { size: 0.85, row: 1.35, sample: 1.8, spacing: 1.4 };

/** Keeps within the area by leaving out the last facts. Returns the y below it. */
export function paintHeader(easel: Easel, figure: Figure, { left, top, width, height }: Rectangle): number {
  const { surface, fontSize, theme } = easel;
  const [title, subtitle] = [figure.title ?? "", figure.subtitle ?? ""].map(printable);
  if (!title && !subtitle) return top;
  const [strong, quiet] = [shadeOf("foreground", theme), shadeOf("gray", theme)];
  const sharesLine = textWidth(title, fontSize * 1.5) + textWidth(subtitle, fontSize * 0.85) + fontSize < width;
  let y = top + fontSize * 1.1;
  surface.text(title, left, y, { shade: strong, size: fontSize * 1.3, bold: true });
  if (!sharesLine) y += fontSize * 1.3;
  const size = Math.min(fontSize * 0.85, width / textWidth(subtitle, 1));
  surface.text(subtitle, sharesLine ? left + width : left, y, {
    shade: strong,
    size,
    align: sharesLine ? "end" : "start",
  });
  const columns = factColumns(figure.facts ?? [], width / fontSize, (top + height - y) / fontSize / FACT.row);
  const spare = width / fontSize - columns.reduce((sum, column) => sum + column.width, 0);
  let x = left;
  for (const { facts, nameWidth, width: columnWidth } of columns) {
    facts.forEach(([name, value], row) => {
      const baseline = y + (0.3 + (row + 1) * FACT.row) * fontSize;
      surface.text(printable(name), x, baseline, { shade: quiet, size: fontSize * FACT.size });
      surface.text(printable(value), x + nameWidth * fontSize, baseline, { shade: strong, size: fontSize * FACT.size });
    });
    x += (columnWidth + Math.min(6, spare / Math.max(1, columns.length - 1))) * fontSize;
  }
  return y + ((columns[0] ? 0.3 + columns[0].facts.length * FACT.row : 0) + 0.9) * fontSize;
}

interface FactColumn {
  readonly facts: readonly FigureFact[];
  readonly nameWidth: number;
  readonly width: number;
}

/** The facts in the fewest rows that fit a width, or as many of them as the most rows hold. */
function factColumns(all: readonly FigureFact[], width: number, mostRows: number): FactColumn[] {
  const widest = (texts: string[]) => Math.max(...texts.map((text) => textWidth(text, FACT.size)));
  for (let rows = 1; rows <= mostRows; rows++) {
    const columns = Array.from({ length: Math.ceil(all.length / rows) }, (_, i) => {
      const facts = all.slice(i * rows, (i + 1) * rows);
      const nameWidth = widest(facts.map(([name]) => name)) + FACT.gap;
      return { facts, nameWidth, width: nameWidth + widest(facts.map(([, value]) => value)) };
    });
    const needed = columns.reduce((sum, column) => sum + column.width + FACT.spacing, -FACT.spacing);
    if (needed <= width || columns.length <= 1) return columns;
  }
  return mostRows < 1 ? [] : factColumns(all.slice(0, -1), width, mostRows);
}

const MAX_LEGEND_ROWS = 6;

function legendRows(panel: Panel, width: number): { curve: CurveLayer; offset: number }[][] {
  const rows: { curve: CurveLayer; offset: number }[][] = [];
  let offset = Infinity;
  for (const curve of legendOf(panel)) {
    const length = LEGEND.sample + 0.4 + textWidth(curve.label ?? "", LEGEND.size);
    if (offset + length > width) {
      rows.push([]);
      offset = 0;
    }
    rows[rows.length - 1].push({ curve, offset });
    offset += length + LEGEND.spacing;
  }
  return rows.slice(0, MAX_LEGEND_ROWS);
}

const noteLines = (panel: Panel) =>
  notesOf(panel).flatMap(({ text, colour }) => text.split("\n").map((line) => ({ line, colour })));

export function roomAbove(panel: Panel, width: number, fontSize: number): number {
  const rowCount = legendRows(panel, width / fontSize).length + noteLines(panel).length + (panel.title ? 1 : 0);
  return rowCount * LEGEND.row * fontSize + roomOnSide(panel, "top", width, fontSize);
}

/** Above the frame, where they hide no data. */
export function paintCaptions(easel: Easel, area: Rectangle, panel: Panel): void {
  const { surface, fontSize } = easel;
  const lettering = { shade: shadeOf("foreground", easel.theme), size: fontSize * LEGEND.size };
  const rows = legendRows(panel, area.width / fontSize);
  const bottom = area.top - roomOnSide(panel, "top", area.width, fontSize);
  const baseline = (row: number) => bottom - ((rows.length - 1 - row) * LEGEND.row + 0.45) * fontSize;
  const notes = noteLines(panel);
  const title = printable(panel.title ?? "");
  const fitting = (text: string, size: number) => Math.min(size, (area.width + fontSize) / textWidth(text, 1));
  const heading = { ...lettering, size: fitting(title, fontSize), align: "middle" } as const;
  if (title) surface.text(title, area.left + area.width / 2, baseline(-1 - notes.length), heading);
  const noteSize = Math.min(...notes.map(({ line }) => fitting(line, lettering.size)));
  notes.forEach(({ line, colour }, i) => {
    surface.text(printable(line), area.left, baseline(i - notes.length), {
      shade: shadeOn(easel, colour),
      size: noteSize,
    });
  });
  rows.forEach((entries, row) => {
    for (const { curve, offset } of entries) {
      const left = area.left + offset * fontSize;
      paintSample(
        easel,
        { left, top: baseline(row) - fontSize * 0.8, width: LEGEND.sample * fontSize, height: fontSize },
        { ...curve, thickness: Math.max(curve.thickness ?? 1, curve.dash ? 1 : 1.6) },
      );
      surface.text(printable(curve.label ?? ""), left + (LEGEND.sample + 0.4) * fontSize, baseline(row), lettering);
    }
  });
}

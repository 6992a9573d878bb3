import { spawnSync } from "node:child_process";
import path from "node:path";
import { asFileName, asNumber, asToggle, checkedOptions, type Checks } from "../../support/arguments";
import { errorCode } from "../../support/file-errors";
import { UserError } from "../../support/user-error";
import type { Figure } from "../figure";
import { asFigure } from "../figure-checks";
import { writePlotFile } from "../plot-file";
import { POINTS_PER_INCH, type Paper } from "./paper";
import { renderPdf } from "./pdf";
import { renderPng } from "./png";
import { pageSize, renderPostScript } from "./postscript";
import { renderSvg } from "./svg";

/** The size and the look of the file that `saveFigure` writes. */
export interface SaveFigureOptions {
  /** The width of the figure, in inches; 8 by default. */
  readonly widthInches?: number;
  /** The height of the figure, in inches; by default 0.625 of the width, and more for a narrow figure, a map or a stack. */
  readonly heightInches?: number;
  /** The pixels per inch of a PNG; 200 by default. */
  readonly dpi?: number;
  /** Draws on a dark background in place of white. */
  readonly dark?: boolean;
  /** Replaces any file of that name. Otherwise only a file that the plotter wrote is replaced. */
  readonly overwrite?: boolean;
}

export const FIGURE_FORMATS = ["png", "svg", "pdf", "eps", "ps"] as const;
export type FigureFormat = (typeof FIGURE_FORMATS)[number];

const MAX_PIXELS = 100e6;
const JOURNAL_COLUMN_INCHES = 4.5;

const SAVE_CHECKS: Checks<SaveFigureOptions> = {
  widthInches: asNumber({ positive: true }),
  heightInches: asNumber({ positive: true }),
  dpi: asNumber({ positive: true }),
  dark: asToggle,
  overwrite: asToggle,
};

/** Writes a figure as PNG, SVG, PDF, EPS or PostScript, according to the ending of the file's name. */
export function saveFigure(figure: Figure, fileName: string, given: SaveFigureOptions = {}): void {
  const options = checkedOptions("saveFigure", given, SAVE_CHECKS);
  const file = asFileName("The file", fileName);
  const format = FIGURE_FORMATS.find((name) => `.${name}` === path.extname(file).toLowerCase());
  if (!format) {
    throw new UserError(`Cannot tell the format of ${file}.`, `End its name in .${FIGURE_FORMATS.join(", .")}.`);
  }
  writePlotFile(file, renderFigure(asFigure("The figure", figure), format, options), options.overwrite ?? false);
}

export function renderFigure(figure: Figure, format: FigureFormat, options: SaveFigureOptions = {}): string | Buffer {
  const { widthInches = 8, heightInches = widthInches * usualProportion(figure, widthInches), dpi = 200 } = options;
  const theme = options.dark ? "dark" : "light";
  const paper: Paper = { width: widthInches * POINTS_PER_INCH, height: heightInches * POINTS_PER_INCH, theme };
  if (format === "svg") return renderSvg(figure, paper);
  if (format === "pdf") return renderPdf(figure, paper);
  if (format !== "png") return renderPostScript([figure], paper, "encapsulated");
  if (widthInches * heightInches * dpi ** 2 > MAX_PIXELS) {
    throw new UserError("That image would have more than 100 million pixels.", "Lower dpi, width or height.");
  }
  return renderPng(figure, paper, dpi);
}

/** A figure's height over its width. */
function usualProportion({ page, panels, stacked }: Figure, widthInches: number): number {
  if (page) return 1 / page.aspect;
  // The lettering of a narrow figure is larger in proportion, and takes more of its height.
  const single = panels[0]?.aspect ? 0.8 : widthInches <= JOURNAL_COLUMN_INCHES ? 0.75 : 0.625;
  const lower = stacked ? panels.slice(1).reduce((sum, { height = 1 }) => sum + height, 0) : 0;
  return Math.min(1.3, single + 0.25 * lower);
}

/** A page of PostScript, as `write_ps` writes it. */
export function postScriptPage(figure: Figure, { portrait = false, monochrome = false } = {}): string {
  const layout = portrait ? "portrait" : "landscape";
  return renderPostScript([figure], { ...pageSize(layout), theme: "light", monochrome }, layout);
}

/** Hands a page to the system's `lp`. An empty name means the default printer. */
export function printPostScript(page: string, printer: string): void {
  const { error, status, stderr } = spawnSync("lp", printer ? ["-d", printer] : [], { input: page, encoding: "utf8" });
  if (status === 0) return;
  const cause = errorCode(error) === "ENOENT" ? "there is no lp command" : stderr?.trim().split("\n")[0] || "lp failed";
  throw new UserError(
    `Cannot print: ${cause.replace(/\.$/, "")}.`,
    "Name a printer with device=, or use write_ps and print the file.",
  );
}

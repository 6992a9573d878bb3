import fs from "node:fs";
import path from "node:path";
import { POINTS_PER_INCH } from "../../../plot/export/paper";
import { renderPostScript } from "../../../plot/export/postscript";
import type { Figure } from "../../../plot/figure";
import { writePlotFile } from "../../../plot/plot-file";
import { explainingFileErrors } from "../../../support/file-errors";
import { UserError } from "../../../support/user-error";
import type { Workspace } from "../../../workspace/workspace";
import { Device } from "./device";
import { Sheet, type SheetSize } from "./sheet";

const LETTER_PAPER_CM = { width: 21.59, height: 27.94 };
const POINTS_PER_CM = POINTS_PER_INCH / 2.54;

/** In centimetres. In landscape the origin is the upper left corner on the upright paper, as IDL has it. */
export const PAGE_LAYOUTS = {
  portrait: { xsize: 17.78, ysize: 12.7, xoffset: 1.905, yoffset: 12.7 },
  landscape: { xsize: 24.13, ysize: 17.78, xoffset: 1.905, yoffset: 26.035 },
};

/** Collects pages, and writes them when it is closed or the program ends. */
export class PostScriptDevice extends Device {
  readonly name = "PS";
  character: Device["character"] = [222, 352];
  readonly unitsPerCm = 1000;
  readonly usualColours = [0, 255] as const;
  file = "idl.ps";
  layout = PAGE_LAYOUTS.portrait;
  isLandscape = false;
  isEncapsulated = false;
  scale = 1;
  private sheets: Sheet[] = [];

  constructor(private readonly workspace: Workspace) {
    super();
  }

  override get size(): SheetSize {
    const [width, height] = [this.layout.xsize, this.layout.ysize].map((cm) => Math.round(cm * this.unitsPerCm));
    return { width, height };
  }

  get sheet(): Sheet {
    if (this.sheets.length === 0) process.once("exit", this.closeAtExit);
    return this.sheets.at(-1) ?? this.newSheet();
  }

  /** Paper stays white whatever the background. */
  override erase(): void {
    if (this.sheet.panels.length > 0) this.newSheet();
  }

  /** Closes the open file first. A folder that does not exist is refused now, before anything is drawn for it. */
  rename(file: string): void {
    this.workspace.output.requireNotInput(file);
    explainingFileErrors("write", file, () => fs.accessSync(path.dirname(file), fs.constants.W_OK));
    if (fs.statSync(file, { throwIfNoEntry: false })?.isDirectory() || file === "")
      throw new UserError(
        `Cannot write '${file}', which is not the name of a file.`,
        "Give a name such as 'figure.ps'.",
      );
    this.close();
    this.file = path.resolve(file);
  }

  /** The pages that have something on them. */
  figures(): Figure[] {
    const drawn = this.sheets.filter(({ panels }) => panels.length > 0);
    return drawn.map((sheet) => this.figureOf(Object.assign(sheet, { size: this.size })));
  }

  close(): void {
    const { file, workspace } = this;
    const figures = this.figures();
    this.discard();
    if (figures.length === 0) return;
    if (this.isEncapsulated && figures.length > 1)
      workspace.console.warn(`${file} is encapsulated but has ${figures.length} pages; a document shows only one.`);
    const layout = this.isEncapsulated ? "encapsulated" : this.isLandscape ? "landscape" : "portrait";
    workspace.output.requireNotInput(file);
    writePlotFile(file, renderPostScript(figures, { ...this.box(), theme: "light" }, layout), true);
  }

  discard(): void {
    this.sheets = [];
    process.off("exit", this.closeAtExit);
  }

  private newSheet(): Sheet {
    const sheet = new Sheet(this.size);
    this.sheets.push(sheet);
    return sheet;
  }

  /** In points. Offsets that would put a part of the figure off the paper are reduced. */
  private box() {
    const { xoffset, yoffset } = this.layout;
    const [width, height] = [this.layout.xsize, this.layout.ysize].map((cm) => cm * this.scale);
    const [across, up] = this.isLandscape ? [height, width] : [width, height];
    const onPaper = (offset: number, spare: number) => Math.round(Math.max(0, Math.min(offset, spare)) * POINTS_PER_CM);
    const left = onPaper(xoffset, LETTER_PAPER_CM.width - across);
    const bottom = onPaper(this.isLandscape ? yoffset - up : yoffset, LETTER_PAPER_CM.height - up);
    const inPoints = (cm: number) => Number((cm * POINTS_PER_CM).toFixed(2));
    return { width: inPoints(width), height: inPoints(height), corner: { left, bottom } };
  }

  private readonly closeAtExit = () => {
    try {
      this.close();
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.workspace.console.warn(`${error.message} ${error.remedy}`);
    }
  };
}

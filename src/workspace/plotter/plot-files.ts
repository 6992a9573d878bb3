import { asciiTable, type TableRange } from "../../plot/ascii-table";
import { postScriptPage, printPostScript } from "../../plot/export/figure-files";
import { writePlotFile } from "../../plot/plot-file";
import type { Spectrum } from "../../spectrum/spectrum";
import type { GuideState } from "../guide-state";
import type { Plotter } from "./plotter";

/** GBTIDL's outputs of the plot: tables and PostScript pages. */
export class PlotFiles {
  constructor(
    private readonly plotter: Plotter,
    private readonly g: GuideState,
  ) {}

  table(spectrum: Spectrum, range: TableRange): string {
    return asciiTable(spectrum, this.plotter.rangeAxis(spectrum), range);
  }

  writeTable(file: string, options: TableRange & { overwrite: boolean }): void {
    writePlotFile(file, asciiTable(this.plotter.requireShown(), this.plotter.axis(), options), options.overwrite);
  }

  writePage(file: string, { portrait, overwrite }: { portrait: boolean; overwrite: boolean }): void {
    writePlotFile(file, this.page(portrait), overwrite);
  }

  printPage(portrait: boolean, printer = this.g.printer): void {
    printPostScript(this.page(portrait), printer);
  }

  private page(portrait: boolean): string {
    return postScriptPage(this.plotter.requireFigure(), { portrait, monochrome: !this.g.colorpostscript });
  }
}

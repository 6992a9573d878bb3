import { TABLE_RANGE_CHECKS, asciiTable, type PlotTableRange } from "../../plot/ascii-table";
import { postScriptPage, printPostScript } from "../../plot/export/figure-files";
import type { Figure } from "../../plot/figure";
import { writePlotFile } from "../../plot/plot-file";
import { axisOf } from "../../plot/plot-state";
import type { Spectrum } from "../../spectrum/spectrum";
import { asToggle, checkedOptions } from "../../support/arguments";
import type { GuideState } from "../guide-fields";
import type { PlotterState } from "./plotter-state";

/** GBTIDL's outputs of the plot: tables and PostScript pages. */
export class PlotFiles {
  constructor(
    private readonly plotter: PlotterState & { requireFigure(): Figure },
    private readonly g: GuideState,
  ) {}

  /** The shown spectrum as two columns of text, on the plot's axis. */
  shownTable(range: PlotTableRange): string {
    const limits = checkedOptions("shownTable", range, TABLE_RANGE_CHECKS);
    return asciiTable(this.plotter.requireShown(), this.plotter.axis(), limits);
  }

  /** Any spectrum as two columns of text. The plot chooses the kind of axis, and the spectrum's header the rest. */
  table(spectrum: Spectrum, range: PlotTableRange): string {
    const axis = axisOf(spectrum.isContinuum ? "channel" : this.plotter.kind, {}, spectrum);
    this.plotter.warnOnce(axis.warning);
    return asciiTable(spectrum, axis, checkedOptions("table", range, TABLE_RANGE_CHECKS));
  }

  /** Writes `shownTable`. Without `overwrite`, only a file that the plotter wrote is replaced. */
  writeTable(file: string, options: PlotTableRange & { overwrite: boolean }): void {
    const { overwrite, ...range } = checkedOptions("writeTable", options, {
      ...TABLE_RANGE_CHECKS,
      overwrite: asToggle,
    });
    writePlotFile(file, this.shownTable(range), overwrite);
  }

  /** Writes the plot as a page of PostScript. */
  writePage(file: string, options: { portrait: boolean; overwrite: boolean }): void {
    const { portrait, overwrite } = checkedOptions("writePage", options, { portrait: asToggle, overwrite: asToggle });
    writePlotFile(file, this.page(portrait), overwrite);
  }

  /** Prints the plot through the system's `lp`, by default on the printer of `g.printer`. */
  printPage(portrait: boolean, printer = this.g.printer): void {
    printPostScript(this.page(portrait), printer);
  }

  private page(portrait: boolean): string {
    return postScriptPage(this.plotter.requireFigure(), { portrait, monochrome: !this.g.colorpostscript });
  }
}

import type { Figure } from "../../../plot/figure";
import { UserError } from "../../../support/user-error";
import type { Workspace } from "../../../workspace/workspace";
import { Device } from "./device";
import { WHITE } from "./settings";
import { Sheet, type SheetSize } from "./sheet";

/** The number of GBTIDL's plotter. What is drawn in it goes over the shown spectrum, or any other figure. */
export const PLOTTER_WINDOW = 32;
export const USUAL_WINDOW: SheetSize = { width: 640, height: 512 };

/** IDL's windows. The plotter shows the one that was last chosen or drawn in. */
export class Screen extends Device {
  readonly name = "X";
  character: Device["character"] = [6, 10];
  readonly unitsPerCm = 40;
  readonly usualColours = [WHITE, 0] as const;
  override isDecomposed = true;
  readonly windows = new Map<number, { sheet: Sheet; isPixmap: boolean }>();
  private chosen?: number;
  /** The plotter's picture as we left it. If it has another, something else has been plotted since. */
  private lastPicture?: Figure;
  /** The sheet that the plotter's picture shows, unless it has been erased since. */
  private shownSheet?: Sheet;
  private isOnPlotter = true;

  constructor(private readonly workspace: Workspace) {
    super();
  }

  /** `!d.window`. */
  get window(): number {
    return this.drawsOverPlot ? PLOTTER_WINDOW : (this.chosen ?? -1);
  }

  /** Whether drawing goes over a plot that these routines did not make: a spectrum, a map or a waterfall. */
  get drawsOverPlot(): boolean {
    const { picture, shown } = this.workspace.plotter.state;
    this.noticeOtherPlots();
    return this.isOnPlotter && (shown ?? picture) !== undefined;
  }

  get sheet(): Sheet {
    return this.windows.get(this.chosen ?? 0)?.sheet ?? this.open(0, USUAL_WINDOW, false);
  }

  override get size(): SheetSize {
    return this.windows.get(this.chosen ?? 0)?.sheet.size ?? USUAL_WINDOW;
  }

  open(number: number, size: SheetSize, isPixmap: boolean): Sheet {
    const sheet = new Sheet(size);
    this.windows.set(number, { sheet, isPixmap });
    this.chosen = number;
    this.leavePlotter();
    return sheet;
  }

  /** -1 chooses the first window that is open. */
  choose(wanted: number): void {
    const number = wanted === -1 ? [...this.windows.keys(), PLOTTER_WINDOW][0] : wanted;
    if (number === PLOTTER_WINDOW) {
      this.isOnPlotter = true;
      if (this.workspace.plotter.shown) this.workspace.plotter.bringForward("spectrum");
      return;
    }
    this.require(number);
    this.chosen = number;
    this.leavePlotter();
    this.show(number);
  }

  show(number: number): void {
    const { plotter } = this.workspace;
    if (number === PLOTTER_WINDOW) return plotter.shown && plotter.bringForward("spectrum");
    const { sheet, isPixmap } = this.require(number);
    if (isPixmap || sheet.panels.length === 0) return;
    if (sheet === this.shownSheet) plotter.bringForward("picture");
    else this.publish(sheet, { isRedrawn: false });
  }

  /** Its picture stays in the plotter until something else is plotted. */
  close(number: number): void {
    this.windows.delete(number);
    if (number !== this.chosen) return;
    this.chosen = [...this.windows.keys()].at(0);
    this.isOnPlotter = this.chosen === undefined;
  }

  require(number: number): { sheet: Sheet; isPixmap: boolean } {
    const window = this.windows.get(number);
    if (window) return window;
    throw new UserError(`Window ${number} is not open.`, `Open it with window, ${number}.`);
  }

  override erase(background: number): void {
    this.leavePlotter();
    super.erase(background);
    if (this.sheet !== this.shownSheet) return;
    this.shownSheet = undefined;
    this.publish(this.sheet, { isRedrawn: false });
  }

  override changed(): void {
    this.leavePlotter();
    if (!this.windows.get(this.chosen ?? 0)?.isPixmap) this.publish(this.sheet, { isRedrawn: true });
  }

  private leavePlotter(): void {
    this.noticeOtherPlots();
    this.isOnPlotter = false;
  }

  private noticeOtherPlots(): void {
    const { picture } = this.workspace.plotter.state;
    if (picture?.figure === this.lastPicture) return;
    this.isOnPlotter = true;
    this.lastPicture = picture?.figure;
    if (!picture) this.shownSheet?.erase();
    this.shownSheet = undefined;
  }

  private publish(sheet: Sheet, { isRedrawn }: { isRedrawn: boolean }): void {
    const { plotter } = this.workspace;
    this.lastPicture = this.figureOf(sheet, { mayBeFree: true });
    plotter.showDrawing(this.lastPicture, { isNew: sheet !== this.shownSheet });
    if (isRedrawn) plotter.leaveUnfinished();
    this.shownSheet = sheet;
  }
}

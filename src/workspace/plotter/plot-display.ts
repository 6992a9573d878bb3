import { parseTypedClick, typedPrompt, type PlotClick, type CursorRequest } from "../../plot/cursor";
import type { Figure } from "../../plot/figure";
import { renderTerminal } from "../../plot/terminal/render";
import { UserError } from "../../support/user-error";
import type { WorkspaceConsole } from "../console";

/** A browser page that follows the plotter. */
export interface LivePage {
  /** Whether a browser is showing it now. */
  readonly watched: boolean;
  /** Sends whatever has changed. */
  publish(): void;
  /** Lets the page follow a long loop, a few times a second. */
  glimpse(): void;
  /** Undefined if the last browser closes meanwhile. */
  waitForClick(request: CursorRequest): PlotClick | undefined;
}

/** The rest is for the command and what it printed, and for the next prompt. */
const SHARE_OF_WINDOW = 0.84;
const MAX_ROWS = 36;
const BATCH_ROWS = 24;

/** Where figures appear and clicks come from: the page while a browser shows it, and otherwise the terminal. */
export class PlotDisplay {
  page?: LivePage;
  /** Prints no figures, for a host that shows them in its own way. */
  isMuted = false;

  constructor(private readonly console: WorkspaceConsole) {}

  get hasCursor(): boolean {
    return this.console.interactive || this.hasMouse;
  }

  get hasMouse(): boolean {
    return this.page?.watched === true || this.console.hasAnswerReady === true;
  }

  draw(compose: () => Figure | undefined): void {
    this.page?.publish();
    const figure = this.page?.watched || this.isMuted ? undefined : compose();
    if (!figure) return;
    const { interactive, colour, columns, rows } = this.console;
    const chosen = process.env.GBT_PLOT_GLYPHS;
    const hasBraille = chosen ? chosen === "dots" : interactive && colour && process.env.TERM !== "linux";
    const window = { columns, rows: interactive ? Math.min(MAX_ROWS, Math.floor(rows * SHARE_OF_WINDOW)) : BATCH_ROWS };
    const text = renderTerminal(figure, { ...window, colour, glyphs: hasBraille ? "dots" : "lines" });
    if (this.console.printStyled) this.console.printStyled(text);
    else this.console.print(text);
  }

  click(request: CursorRequest, xUnit: string): PlotClick {
    if (this.page?.watched && !this.console.hasAnswerReady) {
      this.console.note(`${request.prompt}: click in the plotter page (the right button ends).`);
      const click = this.page.waitForClick(request);
      if (click) {
        this.console.recordAnswer?.(`${click.x} ${click.y} ${click.button}`);
        return click;
      }
    }
    for (;;) {
      const line = this.console.ask(typedPrompt(request, xUnit));
      try {
        return parseTypedClick(line, request);
      } catch (error) {
        if (!(error instanceof UserError) || !(this.console.interactive || this.console.hasAnswerReady)) throw error;
        this.console.note(`${error.message} ${error.remedy}`);
      }
    }
  }
}

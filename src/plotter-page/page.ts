import { BUTTONS, type Click, type CursorRequest } from "../plot/cursor";
import { FIGURE_FORMATS, renderFigure } from "../plot/export/figure-files";
import type { Action, Listings, Reply, View } from "../plot/live/protocol";
import { PageServer } from "../plot/live/server";
import { withCleanup } from "../support/cleanup";
import { UserError } from "../support/user-error";
import type { LivePage } from "../workspace/plotter/plot-display";
import { flagCallFor, refreshWaterfall } from "../workspace/plotter/waterfall";
import { callText } from "../commands/guide-text";
import { invoke, type CommandContext } from "../commands/invoke";
import { callsFor, replayText, scanCalls, type CommandCall } from "./actions";
import { listings, plotIdOf, plotView } from "./view";

const GLIMPSE_INTERVAL_MS = 250;
/** A page that is back within this time was only reloaded. */
const RELOAD_MS = 2000;

/** Keeps the browser page and the workspace in step. */
export class PlotterPage implements LivePage {
  readonly server: PageServer;
  private listed: Listings = { results: [] };
  private request?: View["request"];
  private requestCount = 0;
  private click?: Click;
  private nextGlimpseMs = 0;
  /** The boxes dragged so far, for taking back. */
  private readonly boxes: { path: string; id: string }[] = [];

  constructor(
    private readonly context: CommandContext,
    port: number,
  ) {
    this.server = new PageServer(port, (action) => this.respond(action));
  }

  get watched(): boolean {
    return this.server.watched;
  }

  publish(): void {
    this.listed = listings(this.context.workspace);
    this.publishPlot();
  }

  glimpse(): void {
    if (!this.watched || Date.now() < this.nextGlimpseMs) return;
    this.publishPlot();
    this.nextGlimpseMs = Date.now() + GLIMPSE_INTERVAL_MS;
  }

  waitForClick(request: CursorRequest): Click | undefined {
    this.click = undefined;
    this.request = { ...request, id: ++this.requestCount };
    const withdraw = () => {
      this.request = undefined;
      this.publishPlot();
    };
    withCleanup(withdraw, () => {
      this.publish();
      while (this.watched && !this.click) {
        this.server.waitUntil(() => this.click !== undefined || !this.watched);
        if (!this.click) this.server.waitUntil(() => this.watched, RELOAD_MS);
      }
    });
    return this.click;
  }

  private publishPlot(): void {
    const canUnflag = this.boxes.length > 0;
    this.server.publish({ ...plotView(this.context.workspace), ...this.listed, request: this.request, canUnflag });
  }

  /** Whatever goes wrong is the page's to show: nothing may reach a command that is waiting for a click. */
  private respond(action: Action): Reply {
    const { workspace } = this.context;
    try {
      const reply = workspace.transaction(
        () => "plotter",
        () => this.perform(action),
      );
      if (action.type !== "click") workspace.plotter.flush();
      return reply;
    } catch (error) {
      const message = error instanceof UserError ? `${error.message} ${error.remedy}` : String(error);
      return { failed: true, message };
    }
  }

  private perform(action: Action): Reply {
    const { plotter } = this.context.workspace;
    if (
      ["zoom", "mark", "flag", "click"].includes(action.type) &&
      Reflect.get(action, "plotId") !== plotIdOf(plotter)
    ) {
      throw new UserError("The plot changed meanwhile, so nothing was done.", "Try again.");
    }
    if (this.request && ["scan", "result", "flag", "unflag"].includes(action.type)) {
      throw new UserError("A command is waiting for a click.", "End it first, with the right button.");
    }
    switch (action.type) {
      case "click":
        return this.takeClick(action);
      case "scan":
        return this.plotScan(action);
      case "flag":
        return this.flag(action);
      case "unflag":
        return this.unflag();
      case "save": {
        const format = FIGURE_FORMATS.find((name) => name === action.format) ?? "png";
        return { file: Buffer.from(renderFigure(plotter.requireFigure(), format)) };
      }
      default:
        return {
          message: callsFor(action)
            .map((call) => this.runAndRecord(call))
            .at(-1),
        };
    }
  }

  private takeClick({ requestId, x, y, xPixel, yPixel, button }: Action & { type: "click" }): Reply {
    const isSound = BUTTONS.includes(button) && [x, y, xPixel, yPixel].every(Number.isFinite);
    if (isSound && requestId === this.request?.id) this.click = { x, y, xPixel, yPixel, button };
    return {};
  }

  private plotScan(action: Action & { type: "scan" }): Reply {
    const { workspace } = this.context;
    workspace.requireLineMode("The list of scans");
    const [best, fallback] = scanCalls(workspace.input.source, action);
    if (action.waterfall) return { message: this.runAndRecord(best) };
    try {
      return { message: this.preview(best) };
    } catch (error) {
      if (!fallback || !(error instanceof UserError)) throw error;
      return { message: `${error.message} ${this.preview(fallback)}` };
    }
  }

  /** Only the plot changes: a stray click must not cost the user buffer 0. */
  private preview(call: CommandCall): string {
    const { workspace } = this.context;
    const before = workspace.checkpoint();
    const message = `Showing ${this.run(call)}. Commands still work on buffer 0, which is unchanged.`;
    const spectrum = workspace.current;
    before.restore();
    workspace.plotter.follow(spectrum);
    workspace.console.note(message);
    workspace.console.record?.(`{ const kept = g.s[0]; ${replayText(call)}; show(); g.s[0] = kept; }`);
    return message;
  }

  private flag(box: Action & { type: "flag" }): Reply {
    const { workspace } = this.context;
    const { flags, path } = workspace.input.source;
    const taken = new Set(flags.ids());
    let number = 1;
    while (taken.has(`box${number}`)) number++;
    const id = `box${number}`;
    const message = this.runAndRecord(flagCallFor(workspace, box, id));
    this.boxes.push({ path, id });
    return this.flagsChanged(message);
  }

  private unflag(): Reply {
    const box = this.boxes.pop();
    if (box?.path !== this.context.workspace.input.source.path) {
      throw new UserError(
        "No box was dragged on the open data.",
        "listflags shows the rules, and unflag removes them.",
      );
    }
    return this.flagsChanged(this.runAndRecord({ name: "unflag", args: [box.id] }));
  }

  private flagsChanged(message: string): Reply {
    this.context.workspace.console.note(message);
    refreshWaterfall(this.context.workspace);
    return { message };
  }

  /** Returns the call as it would be typed. */
  private run({ name, args = [], options = {} }: CommandCall): string {
    const command = this.context.commands.find(name, "procedure");
    if (!command) throw new UserError(`There is no command ${name}.`, "Start gbt again.");
    const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
    invoke(this.context, command, args, given);
    return callText(command, args, given);
  }

  private runAndRecord(call: CommandCall): string {
    const text = this.run(call);
    this.context.workspace.console.record?.(replayText(call));
    return text;
  }
}

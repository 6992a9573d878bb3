import { BUTTONS, type PlotClick, type CursorRequest } from "../plot/cursor";
import { FIGURE_FORMATS, renderFigure } from "../plot/export/figure-files";
import type { Action, Chosen, ChosenScan, Listings, Reply, View } from "../plot/live/protocol";
import { PageServer } from "../plot/live/server";
import { frontPicture } from "../plot/plot-state";
import type { Spectrum } from "../spectrum/spectrum";
import { withCleanup } from "../support/cleanup";
import { UserError } from "../support/user-error";
import type { LivePage } from "../workspace/plotter/plot-display";
import { flagCallFor, refreshWaterfall } from "../workspace/plotter/waterfall";
import { callText } from "../commands/guide-text";
import { invoke, type CommandContext } from "../commands/invoke";
import { callsFor, replayText, scanCalls, type CommandCall } from "./actions";
import { CubeBrowser } from "./cube-browser";
import { overhearingWarnings } from "./overhear";
import { listings, plotIdOf, plotSubject, plotView } from "./view";

const GLIMPSE_INTERVAL_MS = 250;
/** A page that is back within this time was only reloaded. */
const RELOAD_MS = 2000;

/** Keeps the browser page and the workspace in step. */
export class PlotterPage implements LivePage {
  readonly server: PageServer;
  private readonly cube: CubeBrowser;
  private listed: Listings = { results: [] };
  private request?: View["request"];
  private requestCount = 0;
  private click?: PlotClick;
  private nextGlimpseMs = 0;
  /** The entry that was last loaded from the lists, and the plot that it gave. */
  private loaded?: { chosen: Chosen; path: string; subject?: object };
  /** What the page's actions have warned of, and the plot that it concerns. */
  private warned?: { subject?: object; warnings: readonly string[] };
  /** The first command of the present action, by which undo names it. */
  private firstCall?: string;
  /** The boxes dragged so far, for taking back. */
  private readonly boxes: { path: string; id: string }[] = [];

  constructor(
    private readonly context: CommandContext,
    port: number,
  ) {
    this.cube = new CubeBrowser(context.workspace);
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

  waitForClick(request: CursorRequest): PlotClick | undefined {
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
    const { request, chosen, warnings } = this;
    this.server.publish({
      ...plotView(this.context.workspace),
      ...this.listed,
      request,
      canUnflag,
      chosen,
      warnings,
      pixel: this.cube.pixel,
    });
  }

  private get warnings(): readonly string[] {
    const subject = plotSubject(this.context.workspace.plotter);
    return this.warned && this.warned.subject === subject ? this.warned.warnings : [];
  }

  /** An entry of the lists counts as chosen only for as long as the plot shows it. */
  private get chosen(): Chosen {
    const { plotter, input } = this.context.workspace;
    const waterfall = frontPicture(plotter.state)?.waterfall;
    if (waterfall?.path === input.state.linePath) {
      const { scan = NaN, timestamp = "", ifnum, fdnum, plnum } = waterfall.request;
      return { scan: { scan, timestamp, ifnum, fdnum, plnum, waterfall: true } };
    }
    const isShown = this.loaded?.path === input.state.linePath && this.loaded.subject === plotSubject(plotter);
    return (isShown && this.loaded?.chosen) || {};
  }

  /** Whatever goes wrong is the page's to show: nothing may reach a command that is waiting for a click. */
  private respond(action: Action): Reply {
    const { workspace } = this.context;
    this.firstCall = undefined;
    try {
      const { result: reply, warnings } = overhearingWarnings(workspace.console, () => {
        const reply = workspace.transaction(
          () => this.firstCall ?? "plotter",
          () => this.perform(action),
        );
        if (action.type !== "click") workspace.plotter.flush();
        return reply;
      });
      if (warnings.length > 0) this.showWarnings(warnings);
      return reply;
    } catch (error) {
      const message = error instanceof UserError ? `${error.message} ${error.remedy}` : String(error);
      return { failed: true, message };
    }
  }

  private showWarnings(added: readonly string[]): void {
    const warnings = [...new Set([...this.warnings, ...added])];
    this.warned = { subject: plotSubject(this.context.workspace.plotter), warnings };
    this.publishPlot();
  }

  private perform(action: Action): Reply {
    const { plotter } = this.context.workspace;
    if (
      ["zoom", "mark", "flag", "click", "pixel"].includes(action.type) &&
      Reflect.get(action, "plotId") !== plotIdOf(plotter)
    ) {
      throw new UserError("The plot changed meanwhile, so nothing was done.", "Try again.");
    }
    if (this.request && ["scan", "beam", "result", "flag", "unflag", "loadPixel"].includes(action.type)) {
      throw new UserError("A command is waiting for a click.", "End it first, with the right button.");
    }
    switch (action.type) {
      case "click":
        return this.takeClick(action);
      case "scan":
        return this.plotScan(action);
      case "beam": {
        const { scan } = this.chosen;
        return scan ? this.plotScan({ ...scan, ifnum: action.ifnum, fdnum: action.fdnum, plnum: action.plnum }) : {};
      }
      case "result":
        return { message: this.load({ name: "useresult", args: [action.name] }, () => ({ result: action.name })) };
      case "flag":
        return this.flag(action);
      case "unflag":
        return this.unflag();
      case "channel": {
        const call = this.cube.showChannel(action.channel);
        if (call) this.context.workspace.console.record?.(replayText(call));
        return {};
      }
      case "pixel":
        this.cube.choosePixel(action.x, action.y);
        return {};
      case "loadPixel":
        return { message: this.load(this.cube.pixelCall(), () => ({})) };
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

  private plotScan(wanted: ChosenScan): Reply {
    const { workspace } = this.context;
    workspace.requireLineMode("The list of scans");
    const [best, fallback] = scanCalls(workspace.input.source, wanted);
    if (wanted.waterfall) return { message: this.runAndRecord(best) };
    // The scan may lack what was asked for, and a nod chooses its own feeds.
    const chosen = ({ if_number: ifnum, feed_num: fdnum, polarization_num: plnum }: Spectrum) => ({
      scan: { scan: wanted.scan, timestamp: wanted.timestamp, waterfall: false, ifnum, fdnum, plnum },
    });
    try {
      return { message: this.load(best, chosen) };
    } catch (error) {
      if (!fallback || !(error instanceof UserError)) throw error;
      return { message: this.load(fallback, chosen, `${error.message} `) };
    }
  }

  /** Fills buffer 0 and shows it, so that what is seen is what every command measures. */
  private load(call: CommandCall, chosen: (loaded: Spectrum) => Chosen, preface = ""): string {
    const { g, plotter, input, console } = this.context.workspace;
    const message = `${preface}Buffer 0 now holds ${this.runAndRecord(call)}. Type undo to go back.`;
    if (g.frozen) this.runAndRecord({ name: "show" });
    this.loaded = { chosen: chosen(g.s[0]), path: input.state.linePath, subject: plotSubject(plotter) };
    console.note(message);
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
    const text = callText(command, args, given);
    this.firstCall ??= text;
    return text;
  }

  private runAndRecord(call: CommandCall): string {
    const text = this.run(call);
    this.context.workspace.console.record?.(replayText(call));
    return text;
  }
}

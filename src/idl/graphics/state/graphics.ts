import type { Colour } from "../../../plot/colours";
import { mainPanel, type SymbolShape } from "../../../plot/figure";
import { didYouMean } from "../../../support/names";
import { UserError } from "../../../support/user-error";
import type { Workspace } from "../../../workspace/workspace";
import type { Runtime } from "../../runtime/runtime";
import { structureOf } from "../../values/structures";
import { long } from "../../values/values";
import { colourNames, namedColour, plainName } from "./colour-names";
import { TABLE_SIZE } from "./colour-tables";
import { ColourTable, hexOf, MemoryDevice, type Device } from "./device";
import { PostScriptDevice } from "./postscript-device";
import { Screen } from "./screen";
import { axisSettings, plotSettings, WHITE } from "./settings";
import type { Frame } from "./sheet";

export type AxisName = "x" | "y";
/** A number as IDL takes it, or one of the Coyote library's names. */
export type ColourChoice = number | string;

/** Where a spectrum's frame counts as standing, for normal and device coordinates. */
const PLOTTER_PLACE = [0.125, 0.125, 0.95, 0.875] as const;
const SCALE_FIELDS = ["crange", "s", "window", "type"];
const RED = 0x0000ff;

/** The state of IDL's graphics in one session. */
export class Graphics {
  readonly p = plotSettings();
  readonly x = axisSettings([10, 3], (tag) => SCALE_FIELDS.includes(tag) && this.followPlotter());
  readonly y = axisSettings([4, 2], (tag) => SCALE_FIELDS.includes(tag) && this.followPlotter());
  readonly mouse = structureOf(
    ["x", "y", "button", "time"].map((tag) => [tag, long(0)]),
    "!mouse",
  );
  readonly table = new ColourTable();
  readonly screen: Screen;
  readonly postScript: PostScriptDevice;
  readonly devices: readonly Device[];
  device: Device;
  /** The symbol of psym=8, with the colour and thickness that usersym gave it. */
  userSymbol?: { shape: SymbolShape; colour?: ColourChoice; thickness?: number };
  /** Where the last line and the last text ended, in normal coordinates. */
  readonly lastPlaces = { line: [0, 0], text: [0, 0] };
  private followed?: object;

  constructor(readonly workspace: Workspace) {
    this.device = this.screen = new Screen(workspace);
    this.postScript = new PostScriptDevice(workspace);
    this.devices = [this.screen, this.postScript, new MemoryDevice("Z"), new MemoryDevice("NULL")];
  }

  get drawsOverPlot(): boolean {
    return this.device === this.screen && this.screen.drawsOverPlot;
  }

  choose(device: Device): void {
    this.followPlotter();
    this.device = device;
    this.p.store("color", device.usualColours[0]);
    this.p.store("background", device.usualColours[1]);
  }

  /** The scales that !x and !y hold. A script may have put back those of an earlier plot. */
  dataFrame(): Frame {
    this.followPlotter();
    const [x, y] = [this.x, this.y].map((settings) => {
      const [offset, gain] = settings.numbers("s");
      const window = settings.numbers("window");
      const log = settings.number("type") === 1;
      const [from, to] = window.map((edge) => (edge - offset) / gain).map((end) => (log ? 10 ** end : end));
      if (Number.isFinite(from + to) && from !== to) return { window, axis: { range: [from, to] as const, log } };
      throw new UserError(
        "Nothing is plotted, so there are no data coordinates.",
        "Plot something first, with plot or show.",
      );
    });
    return { place: [x.window[0], y.window[0], x.window[1], y.window[1]], x: x.axis, y: y.axis };
  }

  /** Makes an axis the one that data coordinates refer to. */
  setScale(name: AxisName, { range, log }: Frame["x"], window: readonly number[]): void {
    const settings = this[name];
    const [from, to] = log ? range.map(Math.log10) : range;
    const [start, end] = window.map(Math.fround);
    const gain = (end - start) / (to - from);
    settings.store("crange", [from, to]);
    settings.store("window", window);
    settings.store("s", [start - gain * from, gain]);
    settings.store("type", log ? 1 : 0);
    this.followed = undefined;
  }

  /** 0xBBGGRR. A number that is too large for an index is a colour in itself, even on a device that takes indices. */
  resolve(choice: ColourChoice): number {
    if (typeof choice === "number") {
      const isIndex = !this.device.isDecomposed && choice >= 0 && choice < TABLE_SIZE;
      if (choice === WHITE && this.device === this.screen && !this.device.isDecomposed) return this.table.at(255);
      return isIndex ? this.table.at(choice) : choice & WHITE;
    }
    const name = plainName(choice);
    if (/^\d+$/.test(name)) return Number(name) < TABLE_SIZE ? this.table.at(Number(name)) : Number(name) & WHITE;
    if (name === "background") return this.paper;
    const colour = name === "opposite" || name === "" ? this.paper ^ WHITE : namedColour(name);
    if (colour !== undefined) return colour;
    throw new UserError(
      `There is no colour '${choice}'.`,
      `${didYouMean(name, colourNames())}cgcolor(/names) lists them.`,
    );
  }

  /**
   * The colour of lines and text. White and black are both the foreground, so that neither vanishes, unless one is
   * asked for where the background has been painted over.
   */
  ink(choice: ColourChoice | undefined): Colour {
    const { device } = this;
    // Index 255 is white, which on paper nobody wants: it is GBTIDL's !red.
    const isRed = choice === RED && device === this.postScript && !this.table.isLoaded;
    const colour = isRed ? RED : this.resolve(choice ?? this.p.number("color"));
    if (colour !== 0 && colour !== WHITE) return device.shown(colour);
    if (this.drawsOverPlot) return "foreground";
    const { sheet } = device;
    return device.backgroundOf(sheet) || (choice !== undefined && sheet.isPainted) ? hexOf(colour) : "foreground";
  }

  /** The colour of a fill; undefined if it is that of the background. */
  paint(choice: ColourChoice | undefined): Colour | undefined {
    const colour = this.resolve(choice ?? this.p.number("color"));
    if (colour === this.paper) return undefined;
    return colour === 0 || colour === WHITE ? "foreground" : this.device.shown(colour);
  }

  /** The background as the script believes it to be. */
  private get paper(): number {
    if (this.device === this.postScript) return WHITE;
    return this.drawsOverPlot ? 0 : (this.device.sheet.background ?? 0);
  }

  /** While drawing goes over the plotter's own plot, !x and !y describe that. */
  private followPlotter(): void {
    const { plotter } = this.workspace;
    if (!this.drawsOverPlot || this.followed === plotter.state) return;
    const panel = mainPanel(plotter.requireFigure());
    if (!panel) return;
    const [left, bottom, right, top] = panel.place ?? PLOTTER_PLACE;
    this.setScale("x", panel.x, [left, right]);
    this.setScale("y", panel.y, [bottom, top]);
    this.followed = plotter.state;
  }
}

const sessions = new WeakMap<Runtime, Graphics>();

export function graphicsOf(runtime: Runtime): Graphics {
  const graphics = sessions.get(runtime) ?? new Graphics(runtime.context.workspace);
  sessions.set(runtime, graphics);
  return graphics;
}

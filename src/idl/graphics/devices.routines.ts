// Windows, PostScript files and the system variables of graphics.
import { UserError } from "../../support/user-error";
import { expandFileName } from "../system/search-path";
import type { Declaration } from "../builtins/builtin";
import { systemVariable } from "../builtins/globals";
import { structureOf } from "../values/structures";
import { BYTE, FLOAT } from "../values/types";
import { fromNumbers, long, longs, scalar, Structure, type Value } from "../values/values";
import { drawing, type Drawing } from "./drawing/keywords";
import { TABLE_SIZE } from "./state/colour-tables";
import { graphicsOf, type Graphics } from "./state/graphics";
import { PAGE_LAYOUTS } from "./state/postscript-device";
import { PLOTTER_WINDOW, USUAL_WINDOW } from "./state/screen";
import { axisSettings } from "./state/settings";
import type { SheetSize } from "./state/sheet";

const MOST_PIXELS_ACROSS = 10_000;
const FIRST_FREE_WINDOW = PLOTTER_WINDOW + 2;
const USUAL_FONT_POINTS = 12;
/** The bits of !d.flags that scripts test: 1 is pixels that can be scaled, and 256 is windows. */
const FLAGS: Record<string, number> = { X: 328124, PS: 266807, Z: 414908 };

const PAGE_KEYWORDS = `filename=, /encapsulated, /landscape, /portrait, xsize=, ysize=, xoffset=, yoffset=, /inches,
  scale_factor=, font_size=, color=`;
/** There is one font, and images always have all their colours, so these change nothing that a figure says. */
const LOOK_KEYWORDS = `bits_per_pixel=, language_level=, /cmyk, preview=, set_font=, /tt_font, /isolatin1, /helvetica, /times,
  /courier, /palatino, /schoolbook, /bkman, /avantgarde, /bold, /italic, /oblique, /narrow, /book, /demi, /light, /medium,
  retain=, true_color=, pseudo_color=, direct_color=, bypass_translation=, z_buffering=, set_colors=, /cursor_crosshair,
  /cursor_original, cursor_standard=`;
const QUESTIONS =
  "get_decomposed=, get_screen_size=, get_visual_depth=, get_visual_name=, get_pixel_depth=, window_state=";

/** `!d`. */
class DeviceVariable extends Structure {
  readonly name = "!device";
  readonly tags: readonly string[];

  constructor(private readonly graphics: Graphics) {
    super();
    this.tags = this.now().tags;
  }

  get(tag: string): Value | undefined {
    return this.now().get(tag);
  }

  set(): void {
    throw new UserError("!d cannot be changed.", "set_plot, device and window change what it describes.");
  }

  copy(): Structure {
    return this.now();
  }

  private now(): Structure {
    const { device, screen } = this.graphics;
    const { width, height } = device.size;
    const counts = {
      x_size: width,
      y_size: height,
      x_vsize: width,
      y_vsize: height,
      x_ch_size: device.character[0],
      y_ch_size: device.character[1],
    };
    const fields = {
      name: device.name,
      ...Object.fromEntries(Object.entries(counts).map(([tag, count]) => [tag, long(count)])),
      x_px_cm: scalar(FLOAT, device.unitsPerCm),
      y_px_cm: scalar(FLOAT, device.unitsPerCm),
      n_colors: long(device === screen || device.isDecomposed ? 2 ** 24 : TABLE_SIZE),
      table_size: long(TABLE_SIZE),
      fill_dist: long(1),
      window: long(device === screen ? screen.window : -1),
      unit: long(0),
      flags: long(FLAGS[device.name] ?? 0),
      origin: longs([0, 0]),
      zoom: longs([1, 1]),
    };
    return structureOf(Object.entries(fields), this.name);
  }
}

function setPlot({ call, graphics }: Drawing): void {
  const name = call.text(0).trim().toUpperCase();
  const device = graphics.devices.find((each) => each.name === (name === "WIN" || name === "MAC" ? "X" : name));
  if (!device) throw call.error(`there is no device '${call.text(0)}'.`, "Choose 'x', 'ps', 'z' or 'null'.");
  graphics.choose(device);
}

function sizeInPixels({ call }: Drawing, width: number, height: number): SheetSize {
  if ([width, height].every((count) => count >= 1 && count <= MOST_PIXELS_ACROSS))
    return { width: Math.trunc(width), height: Math.trunc(height) };
  throw call.error(`a window cannot be ${width} by ${height} pixels.`, `Give sizes from 1 to ${MOST_PIXELS_ACROSS}.`);
}

function setDevice(given: Drawing): void {
  const { call, graphics } = given;
  const { device, postScript, screen } = graphics;
  const pageKeyword = PAGE_KEYWORDS.match(/\w+/g)?.find((name) => call.has(name));
  if (device === postScript) setPage(given);
  else if (pageKeyword)
    throw call.error(
      `${pageKeyword} is for PostScript, but the device is ${device.name}.`,
      "Type set_plot, 'ps' first.",
    );
  if (call.has("set_pixel_depth")) device.isDecomposed = call.number("set_pixel_depth") > 8;
  if (call.has("decomposed")) device.isDecomposed = call.flag("decomposed");
  if (call.has("set_pixel_depth")) graphics.choose(device);
  if (call.has("set_character_size")) {
    const [width, height] = given.samples("set_character_size");
    if (!(width > 0 && height > 0)) throw call.error("set_character_size needs a width and a height.");
    device.character = [width, height];
  }
  if (call.has("set_resolution")) {
    if (device.name !== "Z") throw call.error("set_resolution is for the device Z.", "Type set_plot, 'z' first.");
    const [width, height] = given.samples("set_resolution");
    device.sheet.size = sizeInPixels(given, width, height);
    device.sheet.erase();
  }
  if (call.has("copy")) copyWindow(given);
  if (["close", "close_file", "close_document"].some((name) => call.flag(name)) && device === postScript)
    postScript.close();
  call.give("get_decomposed", () => long(Number(device.isDecomposed)));
  call.give("get_screen_size", () => longs([2 * USUAL_WINDOW.width, 2 * USUAL_WINDOW.height]));
  call.give("get_visual_depth", () => long(24));
  call.give("get_pixel_depth", () => long(device === screen || device.isDecomposed ? 24 : 8));
  call.give("get_visual_name", () => "TrueColor");
  const isOpen = (_: unknown, number: number) => Number(screen.windows.has(number) || number === screen.window);
  call.give("window_state", () =>
    fromNumbers(BYTE, Array.from({ length: Math.max(64, ...screen.windows.keys()) + 1 }, isOpen)),
  );
}

function setPage({ call, graphics: { postScript } }: Drawing): void {
  const positive = (name: string, usual: number) => {
    const value = call.number(name, usual);
    if (value > 0 && value < 1000) return value;
    throw call.error(
      `${name} cannot be ${value}.`,
      "Give a size above 0. Lengths are in centimetres, or with /inches in inches.",
    );
  };
  const turns = call.has("landscape") || call.has("portrait");
  const isLandscape = call.has("landscape")
    ? call.flag("landscape")
    : turns
      ? !call.flag("portrait")
      : postScript.isLandscape;
  const usual = turns ? PAGE_LAYOUTS[isLandscape ? "landscape" : "portrait"] : postScript.layout;
  const cm = call.flag("inches") ? 2.54 : 1;
  const [xsize, ysize] = (["xsize", "ysize"] as const).map((name) => positive(name, usual[name] / cm) * cm);
  const [xoffset, yoffset] = (["xoffset", "yoffset"] as const).map(
    (name) => call.number(name, usual[name] / cm) * cm || 0,
  );
  const scale = positive("scale_factor", postScript.scale);
  if (call.has("filename")) postScript.rename(expandFileName(call.text("filename")));
  Object.assign(postScript, { isLandscape, scale, layout: { xsize, ysize, xoffset, yoffset } });
  if (call.has("encapsulated")) postScript.isEncapsulated = call.flag("encapsulated");
  if (call.has("color")) postScript.isGrey = !call.flag("color");
  if (!call.has("font_size")) return;
  const share = positive("font_size", USUAL_FONT_POINTS) / USUAL_FONT_POINTS;
  postScript.character = [Math.round(222 * share), Math.round(352 * share)];
}

/** Scripts keep a picture in a pixmap, and copy it back whole. */
function copyWindow(given: Drawing): void {
  const { screen } = given.graphics;
  const [x, y, width, height, toX, toY, number = screen.window] = given.samples("copy");
  const { sheet } = screen.require(number);
  if (x || y || toX || toY || width < sheet.size.width - 1 || height < sheet.size.height - 1)
    throw given.call.error(
      "only a whole window can be copied.",
      "Write copy=[0, 0, !d.x_size, !d.y_size, 0, 0, window].",
    );
  screen.sheet.copyFrom(sheet);
  screen.changed();
}

function onScreen(run: (given: Drawing) => void): (given: Drawing) => void {
  return (given) => {
    const { device, screen } = given.graphics;
    if (device !== screen)
      throw given.call.error(`the device ${device.name} has no windows.`, "Type set_plot, 'x' first.");
    run(given);
  };
}

function openWindow(given: Drawing): void {
  const { call, graphics } = given;
  let number = call.flag("free") ? FIRST_FREE_WINDOW : call.integer(0, 0);
  while (call.flag("free") && graphics.screen.windows.has(number)) number++;
  if (!call.flag("free") && !(number >= 0 && number < PLOTTER_WINDOW))
    throw call.error(`there is no window ${number}.`, `Give a number from 0 to ${PLOTTER_WINDOW - 1}, or /free.`);
  const size = sizeInPixels(given, call.number("xsize", USUAL_WINDOW.width), call.number("ysize", USUAL_WINDOW.height));
  graphics.screen.open(number, size, call.flag("pixmap"));
}

export const routines = (): Declaration[] => [
  ...(["p", "x", "y", "mouse"] as const).map((name) => systemVariable(name, (runtime) => graphicsOf(runtime)[name])),
  systemVariable("z", () => axisSettings([0, 0])),
  systemVariable("d", (runtime) => new DeviceVariable(graphicsOf(runtime))),
  drawing("set_plot, name, /copy, /interpolate", setPlot),
  drawing(
    `device, /close, /close_file, /close_document, ${PAGE_KEYWORDS}, decomposed=, set_resolution=, set_pixel_depth=,
    set_character_size=, copy=, ${QUESTIONS}, ${LOOK_KEYWORDS}`,
    setDevice,
  ),
  drawing(
    "window, [number], /free, /pixmap, xsize=, ysize=, xpos=, ypos=, title=, retain=, colors=",
    onScreen(openWindow),
  ),
  drawing(
    "wset, [number]",
    onScreen(({ call, graphics }) => graphics.screen.choose(call.integer(0, 0))),
  ),
  drawing(
    "wshow, [number], [show], /iconic",
    onScreen(({ call, graphics: { screen } }) => {
      const number = call.integer(0, screen.window);
      if (number >= 0 && call.number(1, 1) && !call.flag("iconic")) screen.show(number);
    }),
  ),
  drawing(
    "wdelete, ...",
    onScreen(({ call, graphics: { screen } }) => {
      for (const number of call.args.length > 0 ? call.args.map((_, i) => call.integer(i)) : [screen.window])
        screen.close(number);
    }),
  ),
];

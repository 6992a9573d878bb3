// The windows and files of the Coyote library.
import path from "node:path";
import { saveFigure } from "../../../plot/export/figure-files";
import { type Declaration } from "../../builtins/builtin";
import { expandFileName } from "../../system/search-path";
import { drawing, Drawing, WINDOW } from "../drawing/keywords";
import type { Device } from "../state/device";
import type { Graphics } from "../state/graphics";
import { PAGE_LAYOUTS } from "../state/postscript-device";
import { USUAL_WINDOW } from "../state/screen";
import { WHITE } from "../state/settings";

/** What cgps_open left for cgps_close: the device to go back to, and the file that is wanted in the end. */
const openFiles = new WeakMap<Graphics, { device: Device; file: string }>();

function openPostScript(given: Drawing, name = given.call.text(given.call.has(0) ? 0 : "filename", "idl.ps")): void {
  const { call, graphics } = given;
  const { postScript } = graphics;
  const file = expandFileName(name);
  const ending = path.extname(file).toLowerCase();
  if (![".ps", ".eps", ".png", ".pdf", ".svg"].includes(ending))
    throw call.error(`cannot write ${file}.`, "End its name in .ps, .eps, .pdf, .png or .svg.");
  const cm = call.flag("metric") || call.number("inches", 1) === 0 ? 1 : 2.54;
  const isLandscape = call.flag("landscape");
  const usual = PAGE_LAYOUTS[isLandscape ? "landscape" : "portrait"];
  const [xsize, ysize] = (["xsize", "ysize"] as const).map((name) => call.number(name, usual[name] / cm) * cm);
  if (!(xsize > 0 && ysize > 0)) throw call.error("xsize and ysize must be above 0.");
  postScript.rename(file);
  const isEncapsulated = call.flag("encapsulated") || ending === ".eps";
  Object.assign(postScript, { isLandscape, isEncapsulated, isGrey: false, layout: { ...usual, xsize, ysize } });
  openFiles.set(graphics, { device: graphics.device, file });
  graphics.choose(postScript);
}

function closePostScript({ call, graphics }: Drawing): void {
  const open = openFiles.get(graphics);
  if (!open) throw call.error("no file is open.", "Open one with cgps_open.");
  const { postScript } = graphics;
  const { dir, name, ext } = path.parse(open.file);
  const isPostScript = /^\.e?ps$/i.test(ext);
  const others = ["png", "pdf"]
    .filter((ending) => call.flag(ending))
    .map((ending) => path.join(dir, `${name}.${ending}`));
  const [widthInches, heightInches] = [postScript.layout.xsize / 2.54, postScript.layout.ysize / 2.54];
  const dpi = call.has("width") ? call.number("width") / widthInches : call.number("density", 200);
  const figures = postScript.figures();
  for (const file of isPostScript ? others : [open.file]) {
    graphics.workspace.output.requireNotInput(file);
    // These formats hold one page, so each further page gets a file of its own.
    const numbered = (page: number) => (page === 0 ? file : file.replace(/\.\w+$/, `-${page + 1}$&`));
    figures.forEach((figure, page) =>
      saveFigure(figure, numbered(page), { widthInches, heightInches, dpi, overwrite: true }),
    );
  }
  if (isPostScript && !(call.flag("delete_ps") && others.length > 0)) postScript.close();
  else postScript.discard();
  openFiles.delete(graphics);
  graphics.choose(open.device);
}

function openDisplay({ call, graphics }: Drawing): void {
  const [width, height] = [
    call.number(call.has(0) ? 0 : "xsize", USUAL_WINDOW.width),
    call.number(call.has(1) ? 1 : "ysize", USUAL_WINDOW.height),
  ].map(Math.trunc);
  if (!(width >= 1 && height >= 1)) throw call.error("the sizes must be at least 1.");
  if (graphics.device === graphics.screen)
    graphics.screen.open(call.integer("wid", 0), { width, height }, call.flag("pixmap"));
  else if (graphics.device !== graphics.postScript) graphics.device.sheet.size = { width, height };
  graphics.device.erase(WHITE);
}

export const routines = (): Declaration[] => [
  drawing(`cgerase, [colour], color=, ${WINDOW}`, (given) => {
    const { graphics, call } = given;
    graphics.device.erase(graphics.resolve(given.withDefaults({ color: call.optional(0) ?? "white" }).colours()[0]));
  }),
  drawing("cgdisplay, [width], [height], xsize=, ysize=, wid=, /free, /pixmap, title=, xpos=, ypos=", openDisplay),
  ...["cgps_open", "ps_start"].map((name) =>
    drawing(
      `${name}, [file], filename=, /encapsulated, /landscape, xsize=, ysize=, xoffset=, yoffset=, inches=, /metric, /nomatch, /quiet, font=, tt_font=, /cmyk`,
      openPostScript,
    ),
  ),
  // Tim Robishaw's pair, which takes a name without its ending, and lengths in centimetres unless /inches is set.
  drawing(
    "psopen, [file], /encapsulated, /landscape, /portrait, /color, xsize=, ysize=, /inches, bits_per_pixel=, /helvetica, /times, /bold, /isolatin1",
    (given) => {
      const name = given.call.text(0, "idl");
      const filename = /\.e?ps$/i.test(name) ? name : `${name}.${given.call.flag("encapsulated") ? "eps" : "ps"}`;
      openPostScript(given.withDefaults({ inches: 0 }), filename);
    },
  ),
  drawing("psclose", closePostScript),
  ...["cgps_close", "ps_end"].map((name) =>
    drawing(`${name}, /png, /pdf, /delete_ps, width=, density=, /nomessage, /nofix`, closePostScript),
  ),
];

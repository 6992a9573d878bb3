// The images and colour bars of the Coyote library.
import { func, type Call, type Declaration } from "../../builtins/builtin";
import { fieldsOf } from "../../values/structures";
import { BYTE, FLOAT } from "../../values/types";
import { dimsOf, fromNumbers, type Value } from "../../values/values";
import { addAxis } from "../drawing/annotations";
import { givenRange } from "../drawing/axes";
import { givenPosition, startPlot } from "../drawing/frame";
import { argumentAsPicture, byteScaled, drawPicture, pictureOf, readWindow, writePicture } from "../drawing/images";
import { drawing, Drawing, TEXT_LOOK, WINDOW, onWhite } from "../drawing/keywords";

const IMAGE_KEYWORDS = `/scale, minvalue=, maxvalue=, bottom=, top=, ncolors=, /order, /axes, /keep_aspect_ratio, /overplot, /nointerpolation,
    /save, oposition=, position=, /noerase, background=, color=, title=, xrange=, yrange=, xtitle=, ytitle=, charsize=, ${WINDOW}`;

function showImage(given: Drawing): void {
  const { call, graphics } = given;
  const dims = dimsOf(call.value(0));
  const [low, high] = ["minvalue", "maxvalue"].map((name) => call.optionalNumber(name));
  const isScaled = call.flag("scale") || low !== undefined || high !== undefined;
  const bottom = call.integer("bottom", 0);
  const top = call.integer("top", bottom + call.integer("ncolors", 256 - bottom) - 1);
  const bytes = isScaled
    ? byteScaled(call.numbers(0), { low, high, top: top - bottom }).map((byte) => byte + bottom)
    : call.numbers(0);
  const picture = argumentAsPicture(given, bytes, dims.length === 3 ? dims.indexOf(3) + 1 : 0);
  const hasAxes = call.flag("axes");
  const margin = hasAxes ? 0.125 : 0;
  const isCell = graphics.p
    .numbers("multi")
    .slice(1, 3)
    .some((count) => count > 1);
  let position = call.flag("overplot")
    ? graphics.dataFrame().place
    : (givenPosition(given) ?? (isCell ? undefined : [margin, margin, 1 - margin, 1 - margin]));
  if (position && call.flag("keep_aspect_ratio")) {
    const { width, height } = graphics.device.size;
    const [x0, y0, x1, y1] = position;
    const scale = Math.min(((x1 - x0) * width) / picture.columns, ((y1 - y0) * height) / picture.rows);
    const [across, up] = [(scale * picture.columns) / width, (scale * picture.rows) / height];
    position = [(x0 + x1 - across) / 2, (y0 + y1 - up) / 2, (x0 + x1 + across) / 2, (y0 + y1 + up) / 2];
  }
  const corners = { x: Float64Array.of(0, picture.columns), y: Float64Array.of(0, picture.rows) };
  const frame = onWhite(given).with({ position, axiscolor: call.optional("color") });
  if (!call.flag("overplot")) startPlot(frame.with({ xstyle: 5, ystyle: 5, title: "" }), corners, { fitsBoth: true });
  const { place } = graphics.dataFrame();
  drawPicture(graphics, picture, [place[0], place[2]], [place[1], place[3]]);
  if (hasAxes)
    startPlot(frame.with({ position: place, noerase: 1, xstyle: 1, ystyle: 1 }), corners, { fitsBoth: true });
  call.give("oposition", () => fromNumbers(FLOAT, place));
}

function addColourBar(given: Drawing): void {
  const { call, graphics } = given;
  const isUpright = call.flag("vertical");
  const [along, across] = isUpright ? "yx" : "xy";
  const bottom = call.integer("bottom", 0);
  const count = Math.max(1, Math.min(256, call.integer("ncolors", 256)));
  const indices = Array.from({ length: count }, (_, i) => bottom + (call.flag("invertcolors") ? count - 1 - i : i));
  const position = givenPosition(
    given.withDefaults({ position: isUpright ? [0.88, 0.1, 0.95, 0.9] : [0.1, 0.88, 0.9, 0.95] }),
  );
  const range = call.optional("range") ?? [call.number("minrange", 0), call.number("maxrange", count)];
  if (!position || !givenRange(given.with({ xrange: range }), "x"))
    throw call.error(
      "the position or the range encloses nothing.",
      "Give four numbers for one, and two that differ for the other.",
    );
  const isFar = call.flag(isUpright ? "right" : "top");
  const scale = {
    [`${along}range`]: range,
    [`${along}ticks`]: call.optional("divisions"),
    [`${along}tickformat`]: call.optional("format"),
    [`${along}tickname`]: call.optional("ticknames"),
    [`${along}title`]: call.optional("title"),
    [`${along}style`]: 1,
    [`${along}minor`]: call.optional("minor"),
    axiscolor: call.optional("color") ?? call.optional("annotatecolor"),
  };
  const frame = {
    position,
    noerase: 1,
    title: "",
    [`${across}ticks`]: 1,
    [`${across}minor`]: 1,
    [`${across}tickformat`]: "(A1)",
    [`${across}title`]: "",
  };
  const bare = isFar ? { [`${along}tickformat`]: "(A1)", [`${along}title`]: "", [`${along}tickname`]: undefined } : {};
  const kept = [graphics.x, graphics.y].map((settings) => fieldsOf(settings.copy()));
  const unit = Float64Array.of(0, 1);
  const picture = pictureOf(given, indices, isUpright ? [1, count] : [count, 1], 0, graphics.table);
  drawPicture(graphics, picture, [position[0], position[2]], [position[1], position[3]]);
  startPlot(given.with({ ...scale, ...frame, ...bare }), { x: unit, y: unit });
  if (isFar) addAxis(given.with({ ...scale, [`${along}axis`]: 1 }));
  // The data coordinates stay those of the plot that the bar explains.
  [graphics.x, graphics.y].forEach((settings, i) => kept[i].forEach(([tag, value]) => settings.set(tag, value)));
}

/** The window as an array of red, green and blue, which with /png is also written to a file. */
function takeSnapshot(call: Call): Value {
  const { graphics } = new Drawing(call);
  const picture = readWindow(graphics);
  const name = call.text("filename", "idl");
  if (call.flag("png") || /\.png$/i.test(name)) writePicture(graphics, picture, name.replace(/(\.png)?$/i, ".png"));
  else if (call.has("filename")) throw call.error("it writes only PNG.", "Add /png.");
  return fromNumbers(BYTE, picture.rgb, [3, picture.columns, picture.rows]);
}

export const routines = (): Declaration[] => [
  ...["cgsnapshot", "tvread"].map((name) => func(`${name}(filename=, /png, /nodialog)`, takeSnapshot)),
  drawing(`tvimage, image, /erase, ${IMAGE_KEYWORDS}`, (given) => {
    // Unlike cgimage, it draws over what is there, unless it has a cell of !p.multi to take.
    const hasCells = given.graphics.p
      .numbers("multi")
      .slice(1, 3)
      .some((count) => count > 1);
    showImage(given.with({ noerase: Number(!given.call.flag("erase") && !hasCells) }));
  }),
  drawing(`cgimage, image, ${IMAGE_KEYWORDS}`, showImage),
  drawing(
    `cgcolorbar, range=, minrange=, maxrange=, bottom=, ncolors=, /invertcolors, position=, /vertical, /right, /top, divisions=, minor=,
    format=, ticknames=, title=, color=, annotatecolor=, /xlog, /ylog, ${TEXT_LOOK}, ${WINDOW}`,
    addColourBar,
  ),
];

// Pixels and sky positions from a header's world coordinates (Calabretta and Greisen 2002). Pixels count from 0.
import { PROJECTIONS, projectionAbout, type ProjectionCode } from "../../../sky/projection";
import { RADIANS_PER_DEGREE } from "../../../sky/vectors";
import { procedure, type Call, type Declaration } from "../../builtins/builtin";
import { numbersOf, textsOf, toNumber } from "../../values/convert";
import { readField, structureOf } from "../../values/structures";
import { readSubscripted, Slice } from "../../values/subscripts";
import { DOUBLE, STRING } from "../../values/types";
import { dimsOf, fromNumbers, IdlArray, long, longs, scalar, type Value } from "../../values/values";
import { Cards, keywordOf } from "./cards";
import { reporting } from "./fits-file";

type Pair = [number, number];
/** What `extast` reports that it found. */
const FORM = { none: -1, rotation: 1, cdMatrix: 2, pcMatrix: 3 };
const SYSTEMS: Record<string, string | undefined> = { "RA--": "C", GLON: "G", ELON: "E" };

function astrometryOf(call: Call): { astrometry?: Value; form: number } {
  const cards = Cards.from(call.value(0));
  const alt = call.text("alt", "").toUpperCase();
  const header = cards.parsed();
  const number = (keyword: string) => header.number(keyword + alt);
  const pair = (stem: string, fallback = NaN) => [1, 2].map((axis) => number(stem + axis) ?? fallback);
  const cells = ["1_1", "2_1", "1_2", "2_2"];
  const has = (stem: string) => cells.some((cell) => number(stem + cell) !== undefined);
  const form = has("PC") ? FORM.pcMatrix : has("CD") ? FORM.cdMatrix : FORM.rotation;
  const cdelt = form === FORM.cdMatrix ? [1, 1] : pair("CDELT", form === FORM.pcMatrix ? 1 : NaN);
  if ([...pair("CRVAL"), ...pair("CRPIX"), ...cdelt].some(Number.isNaN)) return { form: FORM.none };
  const distortion = cards.lines
    .map(keywordOf)
    .find((keyword) => /^(A_ORDER|CPDIS\d)$/.test(keyword) || (/^PV[12]_\d+$/.test(keyword) && header.number(keyword)));
  if (distortion)
    throw call.error(`the header has ${distortion}, and distortions are not supported.`, "Use astropy for this image.");
  const unit = [1, 2]
    .map((axis) => header.text(`CUNIT${axis}${alt}`)?.trim().toLowerCase() ?? "")
    .find((name) => !/^(deg|$)/.test(name));
  if (unit) throw call.error(`an axis is in ${unit}.`, "The first two axes must be longitude and latitude in degrees.");
  const angle = (header.number("CROTA2") ?? 0) * RADIANS_PER_DEGREE;
  const ratio = cdelt[1] / cdelt[0];
  const rotation = [Math.cos(angle), Math.sin(angle) / ratio, -Math.sin(angle) * ratio, Math.cos(angle)];
  const matrix =
    form === FORM.rotation
      ? rotation
      : cells.map(
          (cell) =>
            number((form === FORM.pcMatrix ? "PC" : "CD") + cell) ?? +(form === FORM.pcMatrix && cell[0] === cell[2]),
        );
  const types = ["RA---TAN", "DEC--TAN"].map((usual, i) => header.text(`CTYPE${i + 1}${alt}`)?.trim() ?? usual);
  const astrometry = structureOf([
    ["naxis", longs([1, 2].map((axis) => header.number(`NAXIS${axis}`) ?? 0))],
    ["cd", fromNumbers(DOUBLE, matrix, [2, 2])],
    ["cdelt", fromNumbers(DOUBLE, cdelt)],
    ["crpix", fromNumbers(DOUBLE, pair("CRPIX"))],
    ["crval", fromNumbers(DOUBLE, pair("CRVAL"))],
    ["ctype", new IdlArray(STRING, types)],
    ["longpole", scalar(DOUBLE, number("LONPOLE") ?? usualPoleDeg(types[0].slice(5), pair("CRVAL")[1]))],
    ["latpole", scalar(DOUBLE, number("LATPOLE") ?? 90)],
    ["coord_sys", SYSTEMS[types[0].slice(0, 4)] ?? "X"],
    ["projection", types[0].slice(5)],
    ["radecsys", header.text(`RADESYS${alt}`) ?? header.text("RADECSYS") ?? ""],
    ["equinox", scalar(DOUBLE, number("EQUINOX") ?? header.number("EPOCH") ?? 2000)],
  ]);
  return { astrometry, form };
}

/** The LONPOLE that puts north up. */
const usualPoleDeg = (code: string, latitudeDeg: number) =>
  code === "SIN" || code === "TAN" || (code !== "GLS" && latitudeDeg < 0) ? 180 : 0;

function mappingOf(
  call: Call,
  astrometry: Value | undefined,
): Record<"toSky" | "toPixel", (a: number, b: number) => Pair> {
  if (astrometry === undefined)
    throw call.error("the header has no astrometry.", "It needs CRVAL, CRPIX, and CDELT or CD.");
  const [cd, cdelt, crpix, crval, [longpole], [latpole]] = ["cd", "cdelt", "crpix", "crval", "longpole", "latpole"].map(
    (tag) => numbersOf(readField(astrometry, tag)),
  );
  const [type] = textsOf(readField(astrometry, "ctype"));
  const code = type.slice(5).trim();
  if (!/^(RA--|.LON)-/.test(type) || ![...PROJECTIONS, "GLS"].includes(code))
    throw call.error(`the first axis is ${type}.`, `It must be a longitude in ${PROJECTIONS.join(", ")} or GLS.`);
  if (longpole !== usualPoleDeg(code, crval[1]) || (latpole < 0 && code !== "SIN" && code !== "TAN"))
    throw call.error(`LONPOLE=${longpole} with LATPOLE=${latpole} is not supported.`, "Use astropy for this image.");
  // GLS is SFL about the equator, shifted in latitude.
  const shiftDeg = code === "GLS" ? crval[1] : 0;
  const projection = projectionAbout(
    { longitudeDeg: crval[0], latitudeDeg: crval[1] - shiftDeg },
    code === "GLS" ? "SFL" : (code as ProjectionCode),
  );
  const [eastByX, northByX, eastByY, northByY] = Array.from(cd, (cell, i) => cell * cdelt[i % 2]);
  const determinant = eastByX * northByY - eastByY * northByX;
  return {
    toSky(x, y) {
      const dx = x + 1 - crpix[0];
      const dy = y + 1 - crpix[1];
      const { longitudeDeg, latitudeDeg } = projection.fromPlaneDeg(
        eastByX * dx + eastByY * dy,
        northByX * dx + northByY * dy + shiftDeg,
      );
      return [(longitudeDeg + 360) % 360, latitudeDeg];
    },
    toPixel(longitudeDeg, latitudeDeg) {
      const [east, shiftedNorth] = projection.toPlaneDeg({ longitudeDeg, latitudeDeg });
      const north = shiftedNorth - shiftDeg;
      return [
        (northByY * east - eastByY * north) / determinant + crpix[0] - 1,
        (eastByX * north - northByX * east) / determinant + crpix[1] - 1,
      ];
    },
  };
}

/** The two inputs start at argument `first`, and the outputs are the fourth and fifth. Without outputs it prints. */
function transform(call: Call, direction: "toSky" | "toPixel", first: number, astrometry: Value | undefined): void {
  const map = mappingOf(call, astrometry)[direction];
  const firsts = call.numbers(first);
  const seconds = call.numbers(first + 1);
  if (firsts.length !== seconds.length) throw call.error("the two coordinates differ in length.");
  const results = Array.from(firsts, (value, i) => map(value, seconds[i]));
  for (const axis of [0, 1])
    call.give(3 + axis, () =>
      fromNumbers(
        DOUBLE,
        results.map((pair) => pair[axis]),
        dimsOf(call.value(first)),
      ),
    );
  if (call.args.length <= 3 || call.flag("print"))
    call.runtime.console.write(
      results.map((pair) => `${pair.map((value) => value.toFixed(6).padStart(14)).join("")}\n`).join(""),
    );
}

/** Part of an image, with a header whose world coordinates still hold. With six arguments it works in place. */
function extractPart(call: Call): void {
  if (call.args.length === 7) throw call.error("give either 6 or 8 arguments.");
  const first = call.args.length - 4;
  const [x0, x1, y0, y1] = call.values(first).map((value) => Math.trunc(toNumber(value)));
  if (dimsOf(call.value(0)).length !== 2) throw call.error("the image must have two dimensions.");
  const part = readSubscripted(call.value(0), [new Slice(x0, x1, 1), new Slice(y0, y1, 1)]);
  if (x0 < 0 || y0 < 0 || x1 < 0 || y1 < 0) throw call.error("pixels count from 0.");
  const cards = Cards.from(call.value(1));
  cards.set("NAXIS1", x1 - x0 + 1);
  cards.set("NAXIS2", y1 - y0 + 1);
  const header = cards.parsed();
  for (const keyword of cards.lines.map(keywordOf).filter((name) => /^CRPIX[12][A-Z]?$/.test(name)))
    cards.set(keyword, scalar(DOUBLE, (header.number(keyword) ?? 0) - (keyword[5] === "1" ? x0 : y0)));
  cards.addCommentary("HISTORY", `HEXTRACT: [${x0}:${x1},${y0}:${y1}]`);
  call.give(first - 2, () => part);
  call.give(first - 1, () => cards.toValue());
}

export const routines = (): Declaration[] => [
  procedure(
    "hextract, image, header, [newimage], [newheader], xfirst, xlast, yfirst, ylast, /silent, errmsg=",
    reporting(extractPart),
  ),
  procedure("extast, header, astrometry, [form], alt=", (call) => {
    const { astrometry, form } = astrometryOf(call);
    if (astrometry) call.give(1, () => astrometry);
    call.give(2, () => long(form));
  }),
  procedure("xyad, header, x, y, [longitude], [latitude], alt=, /print", (call) =>
    transform(call, "toSky", 1, astrometryOf(call).astrometry),
  ),
  procedure("adxy, header, longitude, latitude, [x], [y], alt=, /print", (call) =>
    transform(call, "toPixel", 1, astrometryOf(call).astrometry),
  ),
  procedure("xy2ad, x, y, astrometry, longitude, latitude", (call) => transform(call, "toSky", 0, call.value(2))),
  procedure("ad2xy, longitude, latitude, astrometry, x, y", (call) => transform(call, "toPixel", 0, call.value(2))),
];

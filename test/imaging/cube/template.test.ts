import { assertClose, assertUserError } from "../../support/assertions";
import { SMALL_MAP, fileOf, grid, mapRow, raster, strewnRows, withCards } from "../maps";

const rows = fileOf(strewnRows(200, 16));
const AXIS_CARDS = [1, 2, 3].flatMap((axis) =>
  ["NAXIS", "CTYPE", "CRVAL", "CRPIX", "CDELT"].map((name) => name + axis),
);
const axesOf = ({ header }) => AXIS_CARDS.map((name) => header[name]);

describe("template", () => {
  const sky = { phasecenter: "GALACTIC 116.5deg -62.7deg", imsize: [21, 16], cell: [1, 1.5], projection: "TAN" };
  const channels = { mode: "velocity", veltype: "optical", start: "-2km/s", width: "0.4km/s", nchan: 5 };
  const first = grid([rows], { ...sky, ...channels, gridfunction: "SF" });

  test("gridding on a cube's own grid gives that cube", () => {
    const again = grid([rows], { template: first.outfile, copychannels: true, gridfunction: "SF" });
    expect(axesOf(again)).toEqual(axesOf(first));
    expect(first.data.some(Number.isFinite)).toBe(true);
    assertClose(again.data, first.data, 1e-6);
  });

  test("the channels come from the data unless they are asked for", () => {
    const { header } = grid([rows], { template: first.outfile });
    expect([header.NAXIS1, header.NAXIS2, header.CTYPE3, header.NAXIS3]).toEqual([21, 16, "FREQ", 16]);
  });

  test("an SFL grid with its reference point on the equator is copied as it is", () => {
    const cards = { CTYPE1: "RA---SFL", CTYPE2: "DEC--SFL", CRVAL1: 10, CRVAL2: 0, CRPIX1: 8, CRPIX2: -3595 };
    const template = withCards(grid([rows], SMALL_MAP).outfile, cards);
    // In SFL, x = Δα cos δ and y = δ. This point lies 3 pixels east of the reference, and 3602 north.
    const decDeg = 3602 / 60;
    const point = mapRow(10 + 3 / 60 / Math.cos((decDeg * Math.PI) / 180), decDeg, [1, 2]);
    const { header, data } = grid([point], { template });
    expect(header).toMatchObject(cards);
    expect(data.indexOf(1)).toBe(7 - 3 + 15 * (3602 - 3596));
  });

  test.each([
    [{ CROTA2: 20 }, {}, /cannot be a template: its pixels are rotated/],
    [{ CTYPE1: "RA---AIT" }, {}, /first axis is 'RA---AIT'/],
    [{ CRPIX2: undefined }, {}, /has no CRPIX2/],
    [{ CTYPE3: "TIME" }, { copychannels: true }, /third axis is 'TIME'/],
    [{}, { cell: 2, imsize: 4 }, /template already sets imsize and cell/],
    [{}, { copychannels: true, nchan: 3 }, /copychannels already sets nchan/],
    [{}, { template: rows }, /holds no image/],
  ])("with %j and %j is refused", (cards, options, message) => {
    assertUserError(() => grid([rows], { template: withCards(first.outfile, cards), ...options }), message);
  });
});

test("Tsys limits leave rows out, and count them by reason and feed", () => {
  const change = (i) => (i < 2 ? { tsys: 1, feed_num: 3 } : i === 48 ? { tsys: 900 } : {});
  const { result, warnings } = grid(raster({ change }), { mintsys: 5, maxtsys: 100 });
  expect(result.spectra).toBe(46);
  expect(warnings).toEqual([
    "Left out 3 of 49 rows: 2 with Tsys below mintsys (fdnum 3; scan 1); 1 with Tsys above maxtsys (fdnum 0; scan 7).",
  ]);
  assertUserError(() => grid(raster(), { maxtsys: 5 }), /The rows have 10.0 to 10.0 K/);
});

test.each([
  [{}, 259],
  [{ outframe: "LSRK" }, 257],
  [{ outframe: "BARY", mode: "velocity", veltype: "optical" }, 2],
  [{ mode: "velocity", veltype: "true" }, undefined],
])("with %j the header names observer, receiver, date, range and VELREF %s", (options, velref) => {
  const change = () => ({ observer: "A. Name", frontend: "RcvrArray75_115" });
  const { header, data } = grid(raster({ change, peakK: -2 }), options);
  const values = data.filter(Number.isFinite);
  expect(header).toMatchObject({ OBSERVER: "A. Name", INSTRUME: "RcvrArray75_115" });
  expect([header.DATAMIN, header.DATAMAX, header.VELREF]).toEqual([Math.min(...values), Math.max(...values), velref]);
  assertClose(Date.parse(`${header.DATE}Z`), Date.now(), 600e3);
});

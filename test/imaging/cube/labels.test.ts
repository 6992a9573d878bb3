import { channelMap, cubeSpectrum, mapFigure, momentMap } from "../../../src/api/imaging";
import { assertClose, assertUserError } from "../../support/assertions";
import { ONE_PIXEL, grid, mapRow, readImage, withCards } from "../maps";

function listener() {
  const warnings = [];
  return { warnings, reporter: { warn: (message) => warnings.push(message), progress() {} } };
}

function saved(map, outfile) {
  map.write(`${outfile}.map`, { overwrite: true });
  return readImage(`${outfile}.map`).header;
}

test.each([
  ["Ta", {}, "Ta", "K"],
  ["TA*", {}, "Ta*", "K"],
  ["Tmb", {}, "Tmb", "K"],
  ["Jy", {}, "Jy", "Jy/beam"],
  ["Counts", {}, "Counts", "count"],
  ["Ta*", { brightnessunit: "Jy/beam" }, "Jy", "Jy/beam"],
])("rows in %s gridded with %j give spectra and maps in %s", (units, options, scale, unit) => {
  const { outfile, result } = grid([mapRow(10, 0, [1, 2], { units })], { ...ONE_PIXEL, ...options });
  const maps = [channelMap(outfile, 0), momentMap(outfile, 0), momentMap(outfile, 1)];
  expect([result.scale, cubeSpectrum(outfile, [0, 0]).units]).toEqual([scale, scale]);
  expect(maps.map((map) => [map.scale, map.unit])).toEqual([
    [scale, unit],
    [scale, `${unit} km/s`],
    ["", "km/s"],
  ]);
});

describe("the products of an optical cube of two polarizations", () => {
  let outfile;
  beforeAll(() => {
    const rows = ["XX", "YY"].map((polarization, i) => mapRow(10, 0, [1 + i, 5, 2], { polarization, units: "Ta*" }));
    ({ outfile } = grid(rows, { ...ONE_PIXEL, stokes: "XXYY", veltype: "optical" }));
  });

  test("a map names its scale, polarization, velocity definition and threshold, drawn and saved", () => {
    const map = momentMap(outfile, 0, { stokes: "yy", threshold: 1.5 });
    expect(map.title).toMatch(/\(TOPO, optical\), YY, above 1.5 K$/);
    expect(JSON.stringify(mapFigure(map))).toContain("Integrated intensity, Ta* (K km/s)");
    expect(saved(map, outfile)).toMatchObject({ BUNIT: "K km/s", INTSCALE: "Ta*", POLARIZ: "YY", VELTYPE: "OPTICAL" });
    expect(channelMap(outfile, 0).title).toMatch(/, XX$/);
  });

  test("a map of velocities has no scale and no flux", () => {
    const map = momentMap(outfile, 1);
    expect([saved(map, outfile).INTSCALE, map.flux]).toEqual([undefined, NaN]);
  });

  test("the peak honours the threshold", () => {
    assertClose(
      [4, 6].map((threshold) => momentMap(outfile, "peak", { threshold }).values[0]),
      [5, NaN],
      0,
    );
  });

  test("a bare number that is no channel is said to count channels", () => {
    const { warnings, reporter } = listener();
    momentMap(outfile, 0, { range: [0, 2], reporter });
    momentMap(outfile, 0, { range: [-20, 20], reporter });
    channelMap(outfile, 1.4, { reporter });
    expect(warnings).toEqual([
      expect.stringMatching(/-20 has no unit.*0 to 2 is used.*'-20km\/s'/),
      expect.stringMatching(/1.4 has no unit.*channel 1 is used/),
    ]);
  });
});

test("a moment over a blank channel says so", () => {
  const { outfile } = grid([mapRow(10, 0, [NaN, 1, NaN, 2])], ONE_PIXEL);
  const { warnings, reporter } = listener();
  momentMap(outfile, 0, { reporter });
  expect(warnings).toEqual([expect.stringMatching(/blank in channel 2, so/)]);
});

describe("another program's cube", () => {
  let outfile;
  beforeAll(() => ({ outfile } = grid([mapRow(10, 0, [1, 2])], ONE_PIXEL)));

  test.each([
    [{ CUNIT3: "cm" }, /CUNIT3 is 'cm'/],
    [{ CUNIT3: "km/s" }, /no unit of frequency/],
    [{ CUNIT1: "h" }, /CUNIT1 is 'h'/],
    [{ EQUINOX: 1975 }, /FK5 1975, not J2000/],
    [{ RADESYS: "GAPPT" }, /GAPPT/],
    [{ CTYPE2: "GLAT-SIN" }, /does not go with/],
    [{ CDELT3: undefined }, /has no CDELT3/],
    [{ PC01_02: 0.1 }, /rotated/],
    [{ LONPOLE: 170 }, /rotated/],
    [{ CTYPE3: "VRAD", CUNIT3: "m/s", RESTFRQ: undefined }, /no rest frequency/],
    [{ CTYPE3: "VELO", CUNIT3: "m/s", VELREF: 257 }, /VELREF/],
    [{ RESTFRQ: 1420.4 }, /no usable rest frequency/],
  ])("with %j is refused", (cards, message) => assertUserError(() => momentMap(withCards(outfile, cards)), message));

  test("is read in its own units, equinox, scale and velocity definition", () => {
    const spectrum = cubeSpectrum(
      withCards(outfile, {
        ...{ CUNIT1: "arcmin", CRVAL1: 600, CUNIT3: "MHz", CRVAL3: 1420, CDELT3: 0.5 },
        ...{ RADESYS: "FK4", EQUINOX: undefined, INTSCALE: undefined, TEMPSCAL: "TMB", VELTYPE: undefined, VELREF: 3 },
      }),
      [0, 0],
    );
    assertClose([spectrum.longitude_axis, spectrum.frequency_interval, spectrum.equinox], [10, 5e5, 1950], 1e-6);
    expect([spectrum.units, spectrum.velocity_definition]).toEqual(["Tmb", "OPTI-OBS"]);
  });

  test("keeps an elliptical beam, whose area counts in the flux", () => {
    const map = channelMap(withCards(outfile, { TELBEAM: undefined, BMAJ: 0.1, BMIN: 0.05, BPA: 30 }), 1);
    assertClose(map.flux, 2 / (1.13309 * 6 * 3), 1e-6);
    expect(saved(map, outfile)).toMatchObject({ BMAJ: 0.1, BMIN: 0.05, BPA: 30 });
  });
});

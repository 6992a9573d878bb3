import { cubeSpectrum, momentMap } from "../../../src/api/imaging";
import { assertClose, assertUserError } from "../../support/assertions";
import { ONE_PIXEL, grid, mapRow, raster } from "../maps";

const KMPS_PER_CHANNEL = 299792.458 / 1420e3;
const pixel = (options, changes = {}) => grid([mapRow(10, 0, [1, 2, 3], changes)], { ...ONE_PIXEL, ...options });

describe("the rest frequency", () => {
  test.each([1420.4, "1.42MHz", "1420GHz", "-1420MHz", "115MHz"])("%s is refused", (restfreq) =>
    assertUserError(() => pixel({ restfreq }), /absurdly far from the band, 1420 MHz to 1420.002 MHz/),
  );

  test("of a distant galaxy is taken, with its redshift named unless the rows confirm it", () => {
    expect(pixel({ restfreq: "4.26GHz" }).warnings).toEqual([expect.stringMatching(/redshift of 2.00/)]);
    expect(pixel({ restfreq: "4.26GHz" }, { line_rest_frequency: 4.26e9 }).warnings).toEqual([]);
  });

  test("of the rows gives no velocities if it is absurd", () => {
    const inMHz = { line_rest_frequency: 1420.4 };
    assertUserError(() => pixel({ mode: "velocity" }, inMHz), /rows' rest frequency.*Give restfreq/);
    const { header, warnings } = pixel({}, inMHz);
    expect([header.RESTFRQ, warnings]).toEqual([undefined, [expect.stringMatching(/absurdly far/)]]);
  });
});

test.each([
  [{ cell: 30 }, /cell=30 is taken in arcmin, which is 3.4 beams/],
  [{ cell: 0.05 }, /cell=0.05 is taken in arcmin/],
  [{ beam: 520 }, /beam=520 is taken in arcmin.*523 arcsec/],
  [{ mode: "velocity", start: 0 }, /start=0 has no unit.*'0km\/s'/],
  [{ mode: "frequency", width: 1 }, /width=1 has no unit.*'1MHz'/],
  [{ phasecenter: "J2000 0.667 0", imsize: undefined, cell: "5arcmin" }, /lies 9.3 degrees from the middle/],
])("the guess in %j is announced", (options, message) =>
  expect(pixel(options).warnings).toEqual([expect.stringMatching(message)]),
);

test("a centre that names no coordinates is announced, unless the rows are in J2000", () => {
  const centred = (coordinate_mode) => pixel({ phasecenter: "10deg 0deg" }, { coordinate_mode }).warnings;
  expect([centred("RADEC"), centred("GALACTIC")]).toEqual([[], [expect.stringMatching(/taken as GALACTIC/)]]);
});

describe("a step in spw", () => {
  // The line is symmetric about channel 8, and so is each selection.
  const lineOf = (options) => grid(raster({ size: 1 }), { ...ONE_PIXEL, minweight: 0, ...options });

  test.each([
    { spw: "0:4~12^4" },
    { spw: "0:4~12^4", mode: "velocity" },
    { spw: "0:2~14^3", mode: "frequency" },
    { spw: "0:4~12^4", start: 4 },
    { spw: "0:4~12^4", width: -4 },
    { spw: "0:4~12^4", width: 1 },
    { spw: "0:4~12^4", width: "all" },
    { spw: "0:2~14^4", width: 8 },
    { spw: "0:4;7~9;12" },
  ])("%j leaves the line where it is", (options) => {
    const { outfile, warnings } = lineOf(options);
    const quiet = { warn() {}, progress() {} };
    assertClose(momentMap(outfile, 1, { reporter: quiet }).values, [-8 * KMPS_PER_CHANNEL], 1e-5);
    expect(warnings).toEqual([]);
  });

  test("a lone channel before a gap is no step", () => {
    assertClose(cubeSpectrum(lineOf({ spw: "0:1;6~9" }).outfile, [0, 0]).frequency_interval, 1000, 1e-6);
  });

  test("with a start that does not fit it draws a warning", () => {
    const { warnings } = lineOf({ spw: "0:4~12^4", mode: "frequency", start: "1420.0055MHz" });
    expect(warnings).toEqual([expect.stringMatching(/one channel in 4.*off centre/)]);
  });
});

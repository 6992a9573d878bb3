import { fileOf, grid, raster } from "../imaging/maps";
import { assertClose } from "../support/assertions";
import { channelWeight, isFlagged, sample, unpacked, weight } from "./layouts";

/** One pixel takes in the whole track. */
const WHOLE = { imsize: 1, cell: "5arcmin", phasecenter: "J2000 83.8deg -5.4deg", spw: "0", outframe: "topo" };
/** The rows of scan 1 in which the first antenna correlates with itself. */
const FIRST_SCAN = { ...WHOLE, scan: "1", antenna: "PM01" };
const ROWS = Array.from({ length: 60 }, (_, second) => 2 * second);

const paired = (a, b) => (4 * a * b) / (a + b);
const rowWeight = (row) => paired(weight(row, 0), weight(row, 1));
const spectrumWeight = (row, channel) => paired(channelWeight(row, 0, channel), channelWeight(row, 1, channel));

/** The weighted mean of the unflagged samples, and their summed weight. */
function expected(hands, channels, weightOf) {
  const terms = ROWS.flatMap((row) => hands.flatMap((hand) => channels.map((channel) => [row, hand, channel])))
    .filter((place) => !isFlagged(...place))
    .map(([row, hand, channel]) => ({ value: sample(row, hand, channel), weight: weightOf(row, channel) }));
  const total = terms.reduce((sum, term) => sum + term.weight, 0);
  return [terms.reduce((sum, term) => sum + term.weight * term.value, 0) / total, total / channels.length];
}

let standard;
let tiled;
beforeAll(() => {
  standard = unpacked("standard");
  tiled = unpacked("tiled");
});

test.each([
  ["Stokes I gives both hands one weight", () => standard, {}, [0, 1], rowWeight],
  ["so does a map of one hand", () => standard, { stokes: "YY" }, [1], rowWeight],
  ["WEIGHT_SPECTRUM comes before WEIGHT", () => tiled, {}, [0, 1], spectrumWeight],
  ["eqweight ignores both", () => tiled, { eqweight: true }, [0, 1], () => 1],
])("%s", (_name, set, options, hands, weightOf) => {
  const { data, weights } = grid([set()], { ...FIRST_SCAN, ...options });
  expect(data).toHaveLength(12);
  data.forEach((value, channel) => assertClose([value, weights[channel]], expected(hands, [channel], weightOf), 1e-3));
});

test("channels that are averaged keep their own weights", () => {
  const { data, weights } = grid([tiled], { ...FIRST_SCAN, width: "3" });
  assertClose([data[1], weights[1]], expected([0, 1], [3, 4, 5], spectrumWeight), 1e-3);
});

test.each(["BOX", "SF"])("threads and slabs do not change a %s cube", (gridfunction) => {
  const options = { ...WHOLE, imsize: [130, 100], cell: "1arcsec", gridfunction };
  const alone = grid([tiled], { ...options, threads: 1 });
  expect(alone.data.filter(Number.isFinite).length).toBeGreaterThan(1000);
  assertClose(grid([tiled], { ...options, threads: 2 }).data, alone.data, 1e-4);
  assertClose(grid([tiled], { ...options, memorymb: 1 }).data, alone.data, 1e-4);
});

// Each second has one row of each antenna. The set starts at 23:59:00, and window 0 has scans 1, 3 (Off) and 4.
test.each([
  [{}, 110 * 2],
  [{ intent: "" }, 120 * 2],
  [{ intent: "*OFF_SOURCE*" }, 10 * 2],
  [{ intent: "CALIBRATE_WVR#ON_SOURCE" }, 110 * 2],
  [{ field: "SKY" }, 50 * 2],
  [{ field: "0", antenna: "1&&&" }, 60],
  [{ antenna: "PM01&&PM01" }, 110],
  [{ timerange: "23:59:10~23:59:20" }, 10 * 2],
  [{ timerange: "23:59:50~0:0:45" }, 15 * 2],
  [{ timerange: "2020/02/10/00:00:50+0:0:5, <23:59:03" }, 8 * 2],
  [{ timerange: ">2020/2/10" }, 50 * 2],
  [{ timerange: "23:59:10.2" }, 2],
])("the selection %j takes %i rows", (selection, rowCount) => {
  const { result, warnings } = grid([standard], { ...WHOLE, stokes: "XX", ...selection });
  const flagged = Number(/Left out (\d+) of/.exec(warnings.join())?.[1] ?? 0);
  expect(result.spectra + flagged).toBe(rowCount);
});

test.each([
  [{ timerange: "12:00:00~13:00:00" }, /No rows are selected by timerange/],
  [{ timerange: "noon" }, /timerange: cannot read 'noon'/],
  [{ timerange: "2020/02/30/00:00:00" }, /timerange: cannot read/],
  [{ timerange: "2020/02/10/01:00~2020/02/09/01:00" }, /timerange: cannot read/],
  [{ pointingcolumn: "encoder" }, /POINTING has no column ENCODER/],
  [{ pointingcolumn: "dish" }, /pointingcolumn cannot be 'dish'/],
  [{ phasecenter: 2 }, /there is no field 2/],
])("%j is refused", (options, message) => {
  expect(() => grid([tiled], { ...WHOLE, ...options })).toThrow(message);
});

test("timerange takes SDFITS rows by the middles of their integrations", () => {
  const file = fileOf(raster({ change: (i) => ({ mjd: 60350.25 + (10 * i) / 86_400, duration: 10 }) }));
  expect(grid([file], { timerange: "06:00:03~06:01:03" }).result.spectra).toBe(6);
});

test("the rows in a gap of POINTING are counted", () => {
  const { warnings } = grid([unpacked("incremental")], WHOLE);
  expect(warnings.join()).toMatch(/44 with no pointing \(scan 1\)/);
});

test("the beam comes from DISH_DIAMETER", () => {
  const { header } = grid([standard], { spw: "0", outframe: "topo" });
  assertClose(header.CDELT2, ((1.2 * 299_792_458) / 230.0055e9 / 12 / 3) * (180 / Math.PI), 1e-9);
});

test("two sets go into one cube, and one that is named twice counts once", () => {
  const both = grid([standard, unpacked("big-endian")], { ...WHOLE, antenna: ["0", "1"] });
  const twice = grid([standard, standard], WHOLE);
  assertClose(both.data, twice.data, 1e-3);
  expect(twice.warnings.join()).toMatch(/named twice/);
});

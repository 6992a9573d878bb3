import fc from "fast-check";
import { parseIdsOrNames, parseIntents, parseScans, parseWindows } from "../../../src/imaging/rows/selection-syntax";
import { parsePosition } from "../../../src/sky/position-text";
import { parseQuantity } from "../../../src/sky/quantity";
import { assertClose, assertUserError } from "../../support/assertions";
import { ONE_PIXEL, fileOf, grid, mapRow } from "../maps";

// Row k has the weight 2^k, so the pixel's weight spells out which rows were taken.
const ROWS = [
  { scan_number: 21, source: "3C273" },
  { scan_number: 22, source: "3C286", polarization: "YY" },
  { scan_number: 23, source: "M31", if_number: 1 },
  { scan_number: 30, source: "M31", feed_num: 2 },
  { scan_number: 31, source: "M31", procedure: "OnOff", switch_state: "PSWITCHOFF", switch_sig: "TPWCAL" },
  { scan_number: 32, source: "M31", polarization: "XY" },
].map((changes, k) => mapRow(10, 0, [k], { exposure: 0.1 * 2 ** k, ...changes }));

let file;
beforeAll(() => (file = fileOf(ROWS)));
const taken = (weight) => ROWS.map((_, k) => k).filter((k) => Math.round(weight) & (2 ** k));

test.each([
  [{}, [0, 1, 2, 3]],
  [{ scan: "21~22,30" }, [0, 1, 3]],
  [{ scan: ">22" }, [2, 3]],
  [{ scan: 23 }, [2]],
  [{ field: "3C2*" }, [0, 1]],
  [{ field: "0,m31" }, [0, 2, 3]],
  [{ field: "!3C286" }, [0, 2, 3]],
  [{ spw: "<1" }, [0, 1, 3]],
  [{ spw: "1;5:0" }, [2]],
  [{ antenna: "2&&&" }, [3]],
  [{ intent: "" }, [0, 1, 2, 3, 4]],
  [{ intent: "*OFF_SOURCE*" }, [4]],
  [{ stokes: "YY" }, [1]],
  [{ stokes: "XY" }, [5]],
])("%j takes rows %j", (selection, rows) => {
  expect(taken(grid([file], { ...ONE_PIXEL, ...selection }).weights[0])).toEqual(rows);
});

test("an array selects for each input in turn", () => {
  expect(
    taken(grid([file, fileOf(ROWS)], { ...ONE_PIXEL, outframe: "TOPO", scan: ["21", "23~30"] }).weights[0]),
  ).toEqual([0, 2, 3]);
});

test("stokes 'XXYY' makes a plane of each", () => {
  const { header, weights } = grid([file], { ...ONE_PIXEL, stokes: "XXYY" });
  expect([header.NAXIS4, header.CRVAL4, header.CDELT4]).toEqual([2, -5, -1]);
  assertClose(weights, [13, 2], 1e-5);
});

test("trap 6: part of a list that matches nothing draws one warning", () => {
  expect(grid([file], { ...ONE_PIXEL, scan: "21,99", field: "3C273,M33" }).warnings).toEqual([
    "Nothing matches scan='99', field='M33'.",
  ]);
});

test.each([
  [{ scan: "5" }, /No rows are selected by scan='5'.*21:23, 30:32/],
  [{ field: "Orion" }, /0 \(3C273\), 1 \(3C286\), 2 \(M31\)/],
  [{ spw: "4" }, /0 \(1420.000 MHz\), 1/],
  [{ stokes: "RR" }, /no RR.*XX, XY, YY/],
  [{ scan: "21-23" }, /cannot read '21-23'/],
  [{ pointingcolumn: "encoder" }, /no meaning for SDFITS/],
])("trap 20: %j is an error, not an empty cube", (selection, message) =>
  assertUserError(() => grid([file], selection), message),
);

test("any selection, position or quantity gives a result or a clear error", () => {
  const pieces = [...'0123456789~,;:<>=*?!^&"#.-+ ehdms', "GHz", "km/s", "deg", "J2000 ", "1e999", "é"];
  const parsers = [
    parseScans,
    parseWindows,
    parseIntents,
    parsePosition,
    (text) => parseIdsOrNames("field", text),
    (text) => parseQuantity(text, ["angle", "frequency"]),
  ];
  const outcome = (parse, text) => {
    try {
      return parse(text) && "parsed";
    } catch (error) {
      return error.name;
    }
  };
  const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map((parts) => parts.join(""));
  fc.assert(
    fc.property(texts, fc.constantFrom(...parsers), (text, parse) =>
      ["parsed", "UserError"].includes(outcome(parse, text)),
    ),
    { seed: 6, numRuns: 3000 },
  );
});

import { parsePosition } from "../../src/sky/position-text";
import { parseQuantity } from "../../src/sky/quantity";
import { formatSexagesimal, parseSexagesimal } from "../../src/sky/sexagesimal";
import { formatDateTime, formatTimestamp, julianYear, parseDateTime } from "../../src/sky/time";
import { assertClose, assertUserError } from "../support/assertions";

test.each([
  ["2000-01-01T12:00:00", "2000-01-01", 43_200, 51_544.5],
  ["2021_02_10_07:38:37.5", "2021-02-10", 27_517.5, 59_255 + 27_517.5 / 86_400],
  ["2020-12-31 6:30Z", "2020-12-31", 23_400, 59_214 + 6.5 / 24],
  ["02/01/70", "1970-01-02", 0, 40_588],
])("the date %s", (text, date, utc, mjd) => expect(parseDateTime(text)).toEqual({ date, utc, mjd }));

test.each(["2021-13-01", "2021-00-01", "2021-01-32", "2021-01-00", "2021-02-30", "soon"])("%s is no date", (text) =>
  expect(parseDateTime(text)).toBeUndefined(),
);

test("times are written to the nearest hundredth of a second", () => {
  expect(formatDateTime(51_544.5 + 1.236 / 86_400)).toBe("2000-01-01T12:00:01.24");
  expect([formatTimestamp(51_544.75), formatDateTime(NaN), formatDateTime(1e7)]).toEqual([
    "2000_01_01_18:00:00",
    "",
    "",
  ]);
  expect(julianYear(51_544.5 - 36_525)).toBe(1900);
});

test.each([
  [61.8727778, { signed: true }, "+61 52 22.0"],
  [-0.5, { decimals: 2, separator: ":" }, "-00:30:00.00"],
  [1.9999999, { decimals: 0 }, "02 00 00"],
  [0.501, {}, "00 30 03.6"],
  [0.50101234, { decimals: 3 }, "00 30 03.644"],
  [NaN, {}, "NaN"],
])("%d with %j is %s", (value, style, text) => expect(formatSexagesimal(value, style)).toBe(text));

test.each([
  ["12:30:18", 12.505],
  ["-0 30", -0.5],
  ["+40d 06m 36s", 40.11],
  ["7.25", 7.25],
  ["1:60", NaN],
  ["1:00:61", NaN],
])("%s is %d", (text, value) => assertClose(parseSexagesimal(text) ?? NaN, value, 1e-12));

test.each([
  ["J2000 17:30:00 -25.30.36.0", "J2000", 262.5, -25.51],
  ["icrs 13h44m00, −17d03m00", "J2000", 206, -17.05],
  ["FK4 01 00 00 -00 30 00", "B1950", 15, -0.5],
  ["GALACTIC 14:30 1:30", "GALACTIC", 14.5, 1.5],
  ["-10deg 30arcmin", "J2000", 350, 0.5],
])("the position %s", (text, system, longitudeDeg, latitudeDeg) => {
  const position = parsePosition(text);
  expect(position.system).toBe(system);
  assertClose([position.longitudeDeg, position.latitudeDeg], [longitudeDeg, latitudeDeg], 1e-12);
});

test.each(["J2000 25:00:00 0", "10deg 91deg", "10deg"])("%s is no position", (text) =>
  assertUserError(() => parsePosition(text), /is no position/),
);

test.each([
  ["frequency", { "2Hz": 2, "2 khz": 2e3, "2MHz": 2e6, "2GHz": 2e9, "2d-3THz": 2e9 }],
  ["velocity", { "−2 m/s": -2, "2 km s^-1": 2e3, "2 KM / S": 2e3 }],
  ["angle", { "2°": 2, "30'": 0.5, '36"': 0.01, "1rad": 57.29577951308232 }],
  ["channel", { "2chan": 2 }],
  ["pixel", { ".5pix": 0.5 }],
])("the units of %s", (dimension, values) => {
  const read = Object.keys(values).map((text) => parseQuantity(text, [dimension]).value);
  assertClose(read, Object.values(values), 1e-12);
});

test("a quantity needs a unit of its own kind, unless one is implied", () => {
  expect(parseQuantity(3, ["frequency"], "MHz")).toEqual({ value: 3e6, dimension: "frequency" });
  for (const text of ["3", "3km/s", "3furlong"])
    assertUserError(() => parseQuantity(text, ["frequency"]), /no frequency/);
});

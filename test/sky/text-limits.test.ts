import { parsePosition } from "../../src/sky/position-text";
import { parseDateTime } from "../../src/sky/time";

test.each(["12021-02-10", "2021-02-10T07:38:37+02:00", "110/02/98", "10/02/1998", "2021-02-30"])(
  "%s is not read as a date",
  (text) => expect(parseDateTime(text)).toBeUndefined(),
);

test.each([90, -90])("the pole at %d° is a position", (latitudeDeg) => {
  expect(parsePosition(`GALACTIC 0deg ${latitudeDeg}deg`).latitudeDeg).toBe(latitudeDeg);
});

test.each([
  ["10h 40d", [150, 40]],
  ["10h30 -40d30", [157.5, -40.5]],
  ["10h30m -0d30m", [157.5, -0.5]],
])("'%s', without its last fields, is a position", (text, degrees) => {
  const { longitudeDeg, latitudeDeg } = parsePosition(text);
  expect([longitudeDeg, latitudeDeg]).toEqual(degrees);
});

test("CASA's dots mean degrees, with or without a sign", () => {
  expect(parsePosition("150.30.00 40.15.00.0")).toMatchObject({ longitudeDeg: 150.5, latitudeDeg: 40.25 });
});

test("an old FITS date may be padded", () => expect(parseDateTime("17/11/98  ").date).toBe("1998-11-17"));

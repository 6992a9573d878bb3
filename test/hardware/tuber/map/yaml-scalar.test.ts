import fs from "node:fs";
import path from "node:path";
import { load_session } from "../../../../src/index";
import { assertUserError } from "../../../support/assertions";
import { scratchFolder } from "../../../support/files";

const valueOf = (text) => load_session(`value: ${text}\n`).value;

// The values are those of PyYAML 6's safe_load.
test.each([
  ["E12", "E12"],
  [".", "."],
  ["1E2", "1E2"],
  ["089", "089"],
  ["017", 15],
  ["0o17", "0o17"],
  ["1e5", "1e5"],
  ["1.0e5", "1.0e5"],
  ["1.0e+5", 100000.0],
  ["1.E-2", 0.01],
  [".5", 0.5],
  ["-.5", "-.5"],
  ["+.5", "+.5"],
  ["+1", 1],
  ["-0", 0],
  ["1_000", 1000],
  ["_1", "_1"],
  ["0x1F", 31],
  ["0X1F", "0X1F"],
  ["0b11", 3],
  ["1:30", 90],
  ["1:60", "1:60"],
  ["-1:30.5", -90.5],
  ["0:30", "0:30"],
  ["y", "y"],
  ["N", "N"],
  ["yes", true],
  ["NO", false],
  ["On", true],
  ["oN", "oN"],
  ["tRue", "tRue"],
  ["~", null],
  ["Null", null],
  ["nULL", "nULL"],
  [".inf", Infinity],
  ["-.Inf", -Infinity],
  [".NaN", NaN],
  ["-.nan", "-.nan"],
  ["inf", "inf"],
  ["1.", 1.0],
  ["1.2.3", "1.2.3"],
  ["1,5", "1,5"],
  ["0_", 0],
  ["00.5", 0.5],
  ["2024-02-29", new Date("2024-02-29")],
  ["2024-2-9", "2024-2-9"],
  ["2024-02-29T01:02:03.5-05:30", new Date("2024-02-29T01:02:03.500000-05:30")],
  ["e5", "e5"],
  ["+.", "+."],
  ["12e03", "12e03"],
  ["9007199254740993", 9007199254740993n],
  ["'12'", "12"],
  ["!!float 1E2", 100],
  ["!!str 12", "12"],
])("%s is %p", (text, value) => expect(valueOf(text)).toEqual(value));

test.each(["2023-02-29", "!!int 089", "!!bool y"])("%s is refused, as it is by PyYAML", (text) =>
  assertUserError(() => valueOf(text), /:1: .*is no/),
);

test("in an included JSON file 1e5 is a number", () => {
  const file = path.join(scratchFolder(), "gain.json");
  fs.writeFileSync(file, '{"gain": 1e5}');
  expect(valueOf(`!include ${JSON.stringify(file)}`)).toEqual({ gain: 1e5 });
});

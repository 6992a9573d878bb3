import { parseRule } from "../../../src/sdfits/flags/rule";
import { RuleIndex } from "../../../src/sdfits/flags/rule-index";

const ruleForScans = (scans) => parseRule(`*|${scans}|*|*|*|*|1|2|RFI`);

test.each(["3:x", "x:3", "3:", ":3", "1:2:3", "1.5", "x3", "3x", "1,,2", ""])(
  "a line whose scans are '%s' is no rule",
  (scans) => expect(ruleForScans(scans)).toMatch(/its SCAN is not/),
);

test.each([
  ["7", [7]],
  ["7:9", [7, 8, 9]],
  ["9 : 7", [7, 8, 9]],
  ["6, 9:10", [6, 9, 10]],
  ["8:999999999999", [8, 9, 10, 11]],
  ["-999999999999:7,10", [6, 7, 10]],
])("a rule for the scans '%s' blanks %j of the scans 6 to 11", (scans, blanked) => {
  const index = new RuleIndex();
  index.add({ rule: ruleForScans(scans), file: 0 });
  const record = { file: 0, records: 0, intnum: 0, plnum: 0, ifnum: 0, fdnum: 0, nchan: 4 };
  const isBlanked = (scan) => index.channels({ ...record, scans: scan }, () => true).length > 0;
  expect([6, 7, 8, 9, 10, 11].filter(isBlanked)).toEqual(blanked);
});

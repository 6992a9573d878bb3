import { RuleIndex } from "../../../src/sdfits/flags/rule-index";

const RECORD = { file: 0, records: 5, scans: 1, intnum: 2, plnum: 0, ifnum: 0, fdnum: 0, nchan: 1000 };
const only = (value) => [[value, value]];

test("reading a record after each new rule looks at the new rule, not at all of them", () => {
  const index = new RuleIndex();
  let looks = 0;
  for (let channel = 0; channel < 1000; channel++) {
    const rule = {
      scans: only(1),
      channels: only(channel),
      get id() {
        looks++;
        return "mine";
      },
    };
    index.add({ rule, file: 0 });
    expect(index.channels(RECORD, { useflag: "mine" })).toEqual([[0, channel]]);
  }
  expect(looks).toBeLessThan(2000);
});

test.each([
  ["its scan", { scans: only(1) }, true],
  ["its integration", { intnum: only(2) }, true],
  ["its number", { records: only(5) }, true],
  ["another scan", { scans: only(2) }, false],
  ["another integration", { scans: only(1), intnum: only(3) }, false],
  ["another polarization", { scans: only(1), plnum: only(1) }, false],
  ["another number", { records: only(6) }, false],
  ["its number in another file", { records: only(5), file: 1 }, false],
  ["an idstring that is skipped", { scans: only(1), id: "skipped" }, false],
])("after many rules on a record, one more for %s", (_, { file = 0, ...selectors }, hits) => {
  const index = new RuleIndex();
  const choice = { skipflag: "skipped" };
  for (let i = 0; i < 100; i++) index.add({ rule: { scans: only(1), channels: only(i), id: "old" }, file: 0 });
  index.channels(RECORD, choice);
  index.add({ rule: { channels: only(100), id: "new", ...selectors }, file });
  expect(index.channels(RECORD, choice)).toEqual([[0, hits ? 100 : 99]]);
  expect(index.channels(RECORD, { skipflag: true })).toEqual([]);
});

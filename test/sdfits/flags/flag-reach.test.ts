// A flag must blank the records that it names, and no others.
import { fitsFile, gbtRow } from "../../support/fits-builder";
import { createSession } from "../../support/session";

/** Every combination of two values. The columns share no value, so that no two can be mistaken for each other. */
const VALUES = { SCAN: [11, 12], INT: [0, 1], PLNUM: [2, 3], IFNUM: [4, 5], FDNUM: [6, 7] };
const ROWS = Array.from({ length: 32 }, (_, i) =>
  Object.fromEntries(Object.entries(VALUES).map(([column, values], bit) => [column, values[(i >> bit) & 1]])),
);

function sessionOn(rows, options) {
  const session = createSession();
  session.procs.filein(
    fitsFile(
      rows.map((row) => gbtRow(row)),
      options,
    ),
  );
  return session;
}

test.each([
  ["scan", {}, () => true],
  ["feed", { fdnum: 7 }, (row) => row.FDNUM === 7],
  ["IF", { ifnum: 4 }, (row) => row.IFNUM === 4],
  ["polarization", { plnum: 3 }, (row) => row.PLNUM === 3],
  ["integration", { intnum: 0 }, (row) => row.INT === 0],
  ["feed of one IF", { fdnum: 6, ifnum: 5 }, (row) => row.FDNUM === 6 && row.IFNUM === 5],
])("a flag on one %s", (_, options, isNamed) => {
  const { procs } = sessionOn(ROWS);
  procs.flag(12, { ...options, chans: 2 });
  const expected = ROWS.map((row) => [1, 2, row.SCAN === 12 && isNamed(row) ? NaN : 3, 4]);
  expect(procs.getchunk().map(({ data }) => [...data])).toEqual(expected);
});

test("listflags says what a FLAGS column blanks", () => {
  const masks = [
    [0, 1, 1, 0],
    [0, 0, 0, 0],
    [1, 0, 1, 1],
  ];
  const { procs, notes } = sessionOn(
    masks.map((FLAGS) => ({ FLAGS })),
    { formats: { FLAGS: "4B" } },
  );
  procs.listflags();
  expect(notes).toEqual([
    expect.stringMatching(/FLAGS column .* 2 to 3 channel\(s\) in 2 of the 3 records/),
    "There are no flag rules.",
  ]);
});

test("a FLAGS column of zeros is no flag", () => {
  const { procs, notes } = sessionOn([{ FLAGS: [0, 0, 0, 0] }], { formats: { FLAGS: "4B" } });
  procs.listflags();
  expect(notes).toEqual(["There are no flags."]);
});

test.each([
  ["garbage", { VSPRVAL: 19.2, VSPDELT: 1e30, VSPRPIX: -7e8 }],
  ["values from before the channels were binned", { VSPRVAL: 19.2, VSPDELT: 65_536, VSPRPIX: 16_385 }],
])("flagspurs warns of %s", (_, spurs) => {
  const { procs, warnings } = sessionOn([spurs], { primary: { SDFITVER: "sdfits ver1.22", INSTRUME: "VEGAS" } });
  procs.flagspurs();
  expect([warnings, procs.listflags()]).toEqual([[expect.stringMatching(/make no sense in scan 1,/)], []]);
});

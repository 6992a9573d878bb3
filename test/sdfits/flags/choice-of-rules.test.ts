import path from "node:path";
import { openRecords } from "../../../src/sdfits/read/open-records";
import { assertUserError } from "../../support/assertions";
import { scratchFolder } from "../../support/files";
import { fitsFile, gbtRow } from "../../support/fits-builder";

test.each([
  [{ useflag: "RFI" }, [0]],
  [{ useflag: "RF" }, []],
  [{ useflag: ["RFI2", "other"] }, [2]],
  [{ useflag: true }, [0, 2]],
  [{ skipflag: "RFI" }, [2]],
  [{ skipflag: true }, []],
])("%j blanks the channels %j", (choice, channels) => {
  const { flags } = openRecords(fitsFile([gbtRow()]));
  flags.flagScans({ scans: [1], channels: [[0, 0]], id: "RFI" }, { scans: [1], channels: [[2, 2]], id: "RFI2" });
  expect(flags.channels(0, choice).map(([first]) => first)).toEqual(channels);
});

test("unflagging a record leaves the rule that reads the same in another file", () => {
  const folder = scratchFolder();
  for (const [IFNUM, name] of ["a.fits", "b.fits"].entries())
    fitsFile([gbtRow({ IFNUM })], { file: path.join(folder, name) });
  const { flags } = openRecords(folder);
  flags.flagRecords([0, 1]);
  flags.unflag([0]);
  expect([flags.channels(0), flags.channels(1)]).toEqual([[], [[0, 3]]]);
});

test.each([{ intnum: [] }, { fdnum: [0.5] }, { channels: [] }])("a flag with %j is refused", (flag) => {
  const { flags } = openRecords(fitsFile([gbtRow()]));
  assertUserError(() => flags.flagScans({ scans: [1], ...flag }), /Cannot flag|cannot be/);
  expect(flags.list()).toEqual([]);
});

test("records in several files are each flagged in their own", () => {
  const folder = scratchFolder();
  for (const [IFNUM, name] of ["a.fits", "b.fits"].entries())
    fitsFile(
      [0, 1].map((INT) => gbtRow({ IFNUM, INT })),
      { file: path.join(folder, name) },
    );
  const { flags } = openRecords(folder);
  flags.flagRecords([0, 3]);
  expect([0, 1, 2, 3].filter((record) => flags.channels(record).length > 0)).toEqual([0, 3]);
});

import fc from "fast-check";
import fs from "node:fs";
import path from "node:path";
import { openRecords } from "../../../src/sdfits/read/open-records";
import { writeSdfits } from "../../../src/sdfits/write/writer";
import { spurChannels } from "../../../src/spectrum/spurs";
import { assertUserError } from "../../support/assertions";
import { copyOfData, describeWithData, scratchFolder } from "../../support/files";
import { sampleSpectrum } from "../../support/kept-spectra";
import { createSession } from "../../support/session";

const HEADER =
  "[header]\nversion = 1.0\ncreated_by = sdfits\n[flags]\n#RECNUM,SCAN,INTNUM,PLNUM,IFNUM,FDNUM,BCHAN,ECHAN,IDSTRING\n";
const ALL = Array.from({ length: 32 }, (_, channel) => channel);

/** Banks A and B hold IFs 0 and 1. Each has scans 1 to 3 of two integrations and two polarizations: 12 records. */
function openBanks({ flagsOfA = undefined, changes = () => ({}) } = {}) {
  const folder = scratchFolder();
  for (const [if_number, bank] of ["A", "B"].entries()) {
    const rows = Array.from({ length: 12 }, (_, row) => {
      const [scan, integration, polarization_num] = [1 + (row >> 2), (row >> 1) % 2, row % 2];
      const when = { mjd: 59_255 + (row >> 1) / 1440, timestamp: `2021_02_10_00:0${scan}:00` };
      const spurs = { vspdelt: 8, vsprval: 16, vsprpix: 16, sampler_name: `${bank}${polarization_num}_0` };
      const header = { ...when, ...spurs, if_number, polarization_num, feed_num: 0, ...changes(scan, integration) };
      return sampleSpectrum(scan, 32, header).with({ data: new Float32Array(32) });
    });
    writeSdfits(path.join(folder, `${bank}.fits`), rows, { style: "raw" });
  }
  const flagFile = (bank) => path.join(folder, `${bank}.flag`);
  if (flagsOfA !== undefined) fs.writeFileSync(flagFile("A"), flagsOfA);
  const session = createSession();
  session.procs.dirin(folder);
  const blanks = (selection, flags = {}) => {
    session.procs.get({ scan: 1, int: 0, plnum: 0, ifnum: 0, ...selection, ...flags });
    return ALL.filter((channel) => Number.isNaN(session.g.s[0].data[channel]));
  };
  const rulesOf = (bank) => fs.readFileSync(flagFile(bank), "utf8").split("\n").slice(6, -1);
  return { ...session, folder, flagFile, blanks, rulesOf };
}

afterEach(() => jest.restoreAllMocks());

describe("flag", () => {
  const cases = [
    { name: "whole scans", scans: [3, 1, 2], options: {}, rule: "*|1:3|*|*|*|*|*|*|unspecified", blank: ALL },
    {
      name: "a range",
      options: { bchan: 4, echan: 6, idstring: "rfi" },
      rule: "*|1|*|*|*|*|4|6|rfi",
      blank: [4, 5, 6],
    },
    { name: "to the end", options: { bchan: 30 }, rule: "*|1|*|*|*|*|30|*|unspecified", blank: [30, 31] },
    { name: "from the start", options: { echan: 1 }, rule: "*|1|*|*|*|*|*|1|unspecified", blank: [0, 1] },
    {
      name: "merged ranges",
      options: { bchan: [9, 2, 3], echan: [8, 3, 4] },
      rule: "*|1|*|*|*|*|2,8|4,9|unspecified",
      blank: [2, 3, 4, 8, 9],
    },
    {
      name: "chans",
      options: { chans: [0, 9], chanwidth: 3 },
      rule: "*|1|*|*|*|*|0,8|1,10|unspecified",
      blank: [0, 1, 8, 9, 10],
    },
    {
      name: "another integration",
      options: { intnum: 1, plnum: [0, 1], ifnum: 0, fdnum: 0 },
      rule: "*|1|1|0,1|0|0|*|*|unspecified",
      blank: [],
    },
    { name: "a sampler", options: { sampler: "B1_0" }, rule: "*|1|*|1|1|0|*|*|unspecified", blank: [] },
    {
      name: "a scan range",
      scans: undefined,
      options: { scanrange: [2, 99] },
      rule: "*|2,3|*|*|*|*|*|*|unspecified",
      blank: [],
    },
  ].map((one) => ({ scans: 1, ...one }));
  test.each(cases)("$name", ({ scans, options, rule, blank }) => {
    const { procs, blanks, rulesOf, warnings } = openBanks();
    procs.flag(scans, options);
    expect([rulesOf("A"), rulesOf("B"), warnings]).toEqual([[` ${rule}`], [` ${rule}`], []]);
    expect(blanks()).toEqual(blank);
  });

  const mistakes = [
    [9, {}, /no scan 9.*1:3/],
    [undefined, {}, /needs either scans or scanrange/],
    [1, { chans: 3, bchan: 2 }, /chans cannot be given with bchan/],
    [1, { chans: 3, chanwidth: 2 }, /odd/],
    [1, { bchan: [1, 5], echan: 7 }, /equally long/],
    [[1, 2], { sampler: "A0_0" }, /single scan/],
    [1, { idstring: "a|b" }, /cannot hold \|/],
  ];
  test.each(mistakes)("refuses %j with %j, and writes nothing", (scans, options, error) => {
    const { procs, folder } = openBanks();
    assertUserError(() => procs.flag(scans, options), error);
    expect(fs.readdirSync(folder)).toEqual(["A.fits", "B.fits"]);
  });

  test("reports what it cannot hit", () => {
    const { procs, warnings, rulesOf } = openBanks();
    procs.flag([1, 8], { bchan: 40, echan: 50 });
    procs.flag(1, { plnum: 7 });
    expect(warnings.join("\n")).toMatch(/no scan 8.*\n.*outside channels 0:31.*\n.*no record has/);
    expect(rulesOf("A")[0]).toMatch(/^ \*\|1\|/);
  });

  test("useflag and skipflag choose among the ids", () => {
    const { procs, blanks } = openBanks();
    ["a", "b", "c"].forEach((idstring, chans) => procs.flag(1, { chans, idstring }));
    const choices = [{}, { useflag: true }, { skipflag: true }, { useflag: "b" }, { skipflag: ["a", "c"] }];
    expect(choices.map((choice) => blanks({}, choice))).toEqual([[0, 1, 2], [0, 1, 2], [], [1], [1]]);
    assertUserError(() => blanks({}, { useflag: "a", skipflag: "b" }), /both/);
  });

  test("/keep flags the output file", () => {
    const { procs, g, folder } = openBanks();
    procs.fileout(path.join(scratchFolder(), "kept.fits"));
    procs.keep(sampleSpectrum(5));
    procs.flag(5, { chans: 0, keep: true, idstring: "mine" });
    procs.kgetrec(0);
    expect([g.s[0].data[0], procs.listids({ keep: true }), procs.listids()]).toEqual([NaN, ["mine"], []]);
    expect(fs.readdirSync(folder)).toHaveLength(2);
  });
});

test("flagrec counts records from each file's first, and listflags from the data set's", () => {
  const { procs, workspace, rulesOf } = openBanks();
  const { source } = workspace.input;
  const record = source.texts("file").indexOf("B.fits") + 1;
  procs.flagrec(record, { chans: 5 });
  expect(rulesOf("B")).toEqual([" 1|*|*|*|*|*|5|5|unspecified"]);
  expect(procs.listflags()[0].recnum).toBe(String(record));
  expect([1, record].map((one) => source.flaggedChannels(one))).toEqual([[], [[5, 5]]]);
});

test("listflags, listids and unflag", () => {
  const { procs, takeOutput, rulesOf, blanks } = openBanks();
  procs.flag(1, { chans: [1, 3, 5, 7], idstring: "rfi" });
  procs.flag(2, { idstring: "bad" });
  procs.flag(1, { chans: 9, idstring: "rfi" });
  procs.listflags("bad");
  procs.listids();
  expect(takeOutput()).toBe(
    "#ID,RECNUM,SCAN,INTNUM,PLNUM,IFNUM,FDNUM,BCHAN,ECHAN,IDSTRING\n1 * 2 * * * * * * bad\nbad\nrfi\n",
  );
  procs.listflags({ summary: true });
  expect(takeOutput().split("\n")[1]).toBe(
    "  0       *           1         *     *       *     * 1,3,5+ 1,3,5+          rfi",
  );
  assertUserError(() => procs.unflag([0, 3]), /no flag rule 3.*0:2/);
  assertUserError(() => procs.unflag("RFI"), /idstrings are bad, rfi/);
  procs.unflag(0);
  expect(blanks({ ifnum: 1 })).toEqual([9]);
  procs.unflag("bad");
  expect(procs.listflags().map(({ id, bchan }) => [id, bchan])).toEqual([[0, "9"]]);
  procs.unflag({ all: true });
  expect(rulesOf("B").map((line) => line[0])).toEqual(["#", "#", "#"]);
  expect(blanks()).toEqual([]);
});

describe("trap 13: flag files as others write them", () => {
  const rules =
    "  *|0:1, 7|*|*|*|*|2,20 | 3,20|a\n\n#*|1|*|*|*|*|*|*|struck\n*|1|0|0|*|*|30|*|b\n*|*|*|0|*|*|*|*|hits nothing\n";
  const files = [
    { name: "spaces, ranges, lists and an open bound", text: HEADER + rules },
    { name: "CRLF, a byte-order mark and a title", text: `\ufeffMy flags\n${HEADER}${rules}`.replaceAll("\n", "\r\n") },
    { name: "UTF-16", text: Buffer.from(`\ufeff${HEADER}${rules}`, "utf16le") },
    { name: "no header", text: rules },
    { name: "version 0.0", text: "[header]\nversion = 0.0\n[flags]\n*|1|*|3,20|2,20|a\n*|1|0|30|99|b" },
  ];
  test.each(files)("$name", ({ text }) => {
    const { procs, blanks, warnings } = openBanks({ flagsOfA: text });
    expect(blanks({ ifnum: 1 })).toEqual([2, 3, 20, 30, 31]);
    procs.flag(1, { chans: 10 });
    expect([blanks(), warnings]).toEqual([[2, 3, 10, 20, 30, 31], []]);
  });

  test("an old version is copied before it is upgraded", () => {
    const { procs, flagFile, rulesOf } = openBanks({ flagsOfA: files[4].text });
    procs.unflag("b");
    expect(fs.readFileSync(`${flagFile("A")}.v0.0`, "utf8")).toBe(files[4].text);
    expect(rulesOf("A")[0]).toBe(" *|1|*|*|*|*|3,20|2,20|a");
  });

  test("an unreadable line is reported once, by number, and kept", () => {
    const { procs, blanks, warnings, flagFile } = openBanks({
      flagsOfA: `${HEADER}*|one|*|*|*|*|1|1|a\n*|1|*|*|*|*|2|2|b`,
    });
    procs.flag(1, { chans: 5 });
    expect([blanks(), warnings]).toEqual([[2, 5], [expect.stringMatching(/line 6 .*SCAN/)]]);
    expect(fs.readFileSync(flagFile("A"), "utf8")).toContain("*|one|");
  });

  test("an edit made meanwhile applies to the next command", () => {
    const { blanks, flagFile } = openBanks({ flagsOfA: HEADER });
    expect(blanks()).toEqual([]);
    fs.appendFileSync(flagFile("A"), "*|1|*|*|*|*|2|2|b\n");
    expect(blanks()).toEqual([2]);
  });

  test("another kind of file by that name is not overwritten", () => {
    const { procs, flagFile } = openBanks({ flagsOfA: "my notes" });
    assertUserError(() => procs.flag(1), /is not a flag file/);
    expect(fs.readFileSync(flagFile("A"), "utf8")).toBe("my notes");
  });

  test("any text gives ranges within the band, or a warning", () => {
    const { folder, flagFile } = openBanks();
    const piece = fc.constantFrom(
      "*",
      "1",
      "0:3",
      "1,2",
      "-4",
      "5:",
      "1e3",
      "9".repeat(14),
      "9".repeat(30),
      "1:99999999999",
      "",
      " ",
      "é",
    );
    const line = fc.oneof(
      fc.array(piece, { minLength: 6, maxLength: 10 }).map((fields) => fields.join("|")),
      fc.string({ unit: "binary" }),
    );
    const reporter = { warn: () => undefined, progress: () => undefined };
    const property = fc.property(fc.array(line), (lines) => {
      fs.writeFileSync(flagFile("A"), HEADER + lines.join("\n"));
      const source = openRecords(folder, { reporter });
      const bounds = [...source.flaggedChannels(0), ...source.flaggedChannels(1)].flat();
      source.flags.list();
      source.close();
      return bounds.every((channel) => ALL.includes(channel));
    });
    fc.assert(property, { seed: 13, numRuns: 150 });
  });
});

test.each(["EROFS", "EACCES"])("where writing gives %s, flags hold for the run, with one warning a file", (code) => {
  const { procs, blanks, warnings, folder, workspace } = openBanks({ flagsOfA: `${HEADER}*|1|*|*|*|*|2|2|old\n` });
  jest.spyOn(fs, "mkdirSync").mockImplementation(() => {
    throw Object.assign(new Error(code), { code });
  });
  procs.flag(1, { chans: 7, idstring: "new" });
  procs.flag(1, { chans: 8, idstring: "brief" });
  procs.unflag(["old", "brief"]);
  procs.dirin(folder);
  expect([blanks(), procs.listflags()[0].origin]).toEqual([[7], "file, unsaved"]);
  expect(warnings).toEqual(["A", "B"].map((bank) => expect.stringMatching(`${bank}.flag .*this run only`)));
  const next = createSession();
  next.procs.dirin(folder);
  expect(next.procs.listids()).toEqual(["old"]);
  next.workspace.parts.unsavedFlags.state = JSON.parse(JSON.stringify(workspace.parts.unsavedFlags.state));
  expect(next.procs.listids()).toEqual(["new"]);
});

describe("trap 14: spurs", () => {
  test("their channels follow from the three fields", () => {
    const every32 = Array.from({ length: 32 }, (_, j) => 32 * j).filter((channel) => channel !== 512);
    expect(spurChannels({ vsprval: 16, vsprpix: 512, vspdelt: 32 }, 1024)).toEqual(every32);
  });

  test("they are blanked only once flagspurs has made rules, which are marked as computed", () => {
    const { procs, blanks } = openBanks();
    procs.flag(1, { chans: 3, idstring: "VEGAS_SPUR" });
    expect([blanks(), procs.listflags()[0].origin]).toEqual([[3], "file"]);
    procs.flagspurs();
    expect(blanks()).toEqual([0, 8, 24]);
    procs.flagspurs({ flagcenteradc: true });
    expect(blanks()).toEqual([0, 8, 16, 24]);
    expect(procs.listflags().map(({ origin }) => origin)).toEqual(Array(6).fill("computed"));
  });

  test("nonsense in the fields flags nothing, with a warning", () => {
    const { procs, blanks, warnings } = openBanks({ changes: (scan) => (scan === 1 ? { vspdelt: 0 } : {}) });
    procs.flagspurs();
    expect([blanks(), blanks({ scan: 2 }), warnings]).toEqual([
      [],
      [0, 8, 24],
      [expect.stringMatching(/no sense in scan 1,/)],
    ]);
  });

  test("other backends are refused", () => {
    assertUserError(
      () => openBanks({ changes: () => ({ backend: "Spectrometer" }) }).procs.flagspurs(),
      /not raw VEGAS/,
    );
  });
});

test("qdflag flags the integrations that point more than thresh beams away", () => {
  // At 1.42 GHz the beam is 521″, and 0.2 of it 0.02895°.
  const readings = { "1,1": { qd_xel: -0.03 }, "2,0": { qd_xel: 0.028 }, "3,0": { qd_xel: 1, qd_bad: 1 } };
  const { procs } = openBanks({ changes: (scan, integration) => readings[`${scan},${integration}`] ?? {} });
  const flagged = () => [
    ...new Set(procs.listflags().map(({ scan, intnum, idstring }) => `${scan},${intnum} ${idstring}`)),
  ];
  expect(procs.qdflag()).toEqual([{ source: "W3 (OH)", seconds: 180, flaggedSeconds: 30, badReadingSeconds: 30 }]);
  expect(flagged()).toEqual(["1,1 QD_BAD"]);
  procs.qdflag([2, 3], { thresh: 0.1, flag_qd_bad: true, idstring: "wind" });
  expect(flagged()).toEqual(["1,1 QD_BAD", "2,0 wind", "3,0 wind"]);
});

describeWithData("the observatory's flag files", () => {
  test("flagspurs computes the rules that the filler wrote", () => {
    const { procs } = createSession();
    procs.dirin(copyOfData("argus-two-banks"));
    const rules = () =>
      procs.listflags().map(({ scan, ifnum, fdnum, bchan, echan }) => [scan, ifnum, fdnum, bchan, echan].join("|"));
    const written = rules().sort();
    procs.flagspurs();
    expect([written.length, rules().sort()]).toEqual([16, written]);
  });
});

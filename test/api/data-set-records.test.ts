// The functions that look at records take the DataSet that users have.
import * as gbt from "../../src/index";
import { withProcedureValues } from "../../src/support/arguments";
import { assertClose, assertUserError } from "../support/assertions";
import { openDataSet, simulatedFile } from "../support/observations";

/** Scans 1 and 2, each of 8 integrations with the diode off and on: records 0 to 15, and 16 to 31. */
function open(edit?) {
  const setup = { channelCount: 256, polarizations: ["XX"], noise: true, edit };
  return openDataSet(simulatedFile([{ mode: "OnOff", integrations: 8 }], setup)).data;
}

const data = open();

test.each([
  ["summaryRows", () => gbt.summaryRows(data).map((row) => row.integrationCount), [8, 8]],
  ["selectRecords", () => [...gbt.selectRecords(data, { scan: 2, int: 1 })], [18, 19]],
  ["requireRecords", () => [...gbt.requireRecords(data, { scan: 1, int: 7 })], [14, 15]],
  ["scanNumbers", () => [...gbt.scanNumbers(data)], [1, 2]],
  ["scanInfo", () => gbt.scanInfo(data, 2).map((info) => [info.index_start, info.nrecords]), [[16, 16]]],
  ["chooseScan", () => gbt.chooseScan(data, { scan: 2 }).records[0], 16],
  ["samplerTable", () => gbt.samplerTable(data, [0, 1]).map((row) => row.polarization), ["XX"]],
  [
    "formatListing",
    () =>
      gbt
        .formatListing(data, [16], { columns: ["scan"] })
        .trim()
        .split(/\s+/),
    ["SCAN", "2"],
  ],
])("%s", (_, call, expected) => expect(call()).toEqual(expected));

test("accumulateRecords", () => {
  const mean = gbt.accumulateRecords({ source: data, records: [0, 2] }, { weights: "none" }).average();
  assertClose(mean.data[9] / ((data.getrec(0).data[9] + data.getrec(2).data[9]) / 2), 1, 1e-6);
});

test("flagRfi", () => {
  const spiked = open((row) => void (row.scan_number === 1 && row.integration === 3 && (row.data[40] *= 2)));
  gbt.flagRfi(spiked, { scans: [1] });
  expect([4, 6].map((record) => Number.isNaN(spiked.getrec(record).data[40]))).toEqual([false, true]);
});

test("flagPointing", () => {
  const windy = open((row) => void Object.assign(row, { qd_bad: 0, qd_xel: row.integration === 3 ? 1 : 0 }));
  gbt.flagPointing(windy);
  expect([4, 6].map((record) => windy.getrec(record).data.every(Number.isNaN))).toEqual([false, true]);
});

test("flagSpurs", () => {
  const vegas = open((row) => void Object.assign(row, { vsprval: 16, vsprpix: 128, vspdelt: 8 }));
  expect(gbt.flagSpurs(vegas)).toBe(2);
  expect([135, 136].map((channel) => Number.isNaN(vegas.getrec(0).data[channel]))).toEqual([false, true]);
});

test("a file name is refused, with the way to open it", () => {
  assertUserError(() => gbt.summaryRows(data.path), /new DataSet/);
});

test("a key that is no column is refused for a data set, and ignored for a procedure's records", () => {
  assertUserError(() => gbt.selectRecords(data, { scans: 2 }), /no keyword scans.*Did you mean scan/);
  expect(gbt.selectRecords(data.recordSource, { scan: 2, quiet: true })).toHaveLength(16);
});

test("a procedure may pass its values as options, but not a mistyped one, and only while it runs", () => {
  const values = { tsys: 20, tau: 0, keep: true };
  const scaled = (more = {}) => gbt.withZenithTsys(data.getrec(0), { ...values, ...more });
  expect(withProcedureValues(values, scaled).tsys).toBe(20);
  assertUserError(() => withProcedureValues(values, () => scaled({ tua: 1 })), /no keyword tua/);
  assertUserError(scaled, /no keyword keep/);
});

// A blank integration inside an averaged reference, load or run appears in no summary line, so a warning counts it.
import { assertClose } from "../support/assertions";
import { PEAK_K, openDataSet, peakOf, simulatedFile } from "../support/observations";

function openWithBlanks(procedures, isBlank, setup = {}) {
  const edit = (row) => void (isBlank(row) && row.data.fill(NaN));
  return openDataSet(simulatedFile(procedures, { channelCount: 256, polarizations: ["XX"], ...setup, edit }));
}

const secondOf = (scan) => (row) => row.scan_number === scan && row.integration === 1;
const counted = (scan, total) => [
  expect.stringMatching(RegExp(`can ${scan} .*ignored 1 integration of ${total}: 1 blank or flagged \\(intnum=1\\)`)),
];
const SUB_BEAM = { mode: "SubBeamNod", integrations: 16 };

test.each([
  ["getsigref", { scan: 1, ref: 2, avgref: true }, "OnOff", 2, 3],
  ["getmap", { scan: 1, ref: 2 }, "OnOff", 2, 3],
  ["subbeamnod", { scan: 1 }, SUB_BEAM, 1, 16],
  ["subbeamnod", { scan: 1, method: "scan" }, SUB_BEAM, 1, 16],
])("%s with %j", (call, options, procedure, scan, total) => {
  const { data, warnings } = openWithBlanks([procedure], secondOf(scan), { bandwidthHz: -23_437_500 / 4 });
  assertClose(peakOf(data[call](options).timeaverage()), PEAK_K, 0.01);
  expect(warnings).toEqual(counted(scan, total));
});

test.each([1, 2])("vanecal, in scan %d", (scan) => {
  const { data, warnings } = openWithBlanks(["Vane"], secondOf(scan), { tcalK: 0 });
  assertClose(data.vanecal({ scan: 1, fdnum: 0, tcal: 280 })[0].tsys, 20, 1e-4);
  expect(warnings).toEqual(counted(scan, 3));
});

test("calseq", () => {
  const { data, warnings } = openWithBlanks([{ mode: "Calseq", integrations: 6 }], secondOf(1), { tcalK: 0 });
  assertClose(data.calseq({ scan: 1 }).tsys, 20, 1e-4);
  expect(warnings).toEqual(counted(1, 6));
});

test("a blank end of a map's row is counted once, together with a blank in its middle", () => {
  const map = { mode: "Map", rows: 1, spacingDeg: 0.2, integrations: 9 };
  const { data, warnings } = openWithBlanks([map], (row) => row.integration === 1 || row.integration === 4);
  data.getmap({ scan: 1, rowends: 2 }).timeaverage();
  expect(warnings).toEqual([expect.stringMatching(/Blanked spectra: ignored 2 integrations/)]);
});

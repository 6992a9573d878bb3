// Which feed is on the source, and when. The wrong choice turns the line over.
import { assertClose, assertUserError } from "../support/assertions";
import { PEAK_K, openDataSet, peakOf, simulatedFile } from "../support/observations";

const open = (procedure, edit) => openDataSet(simulatedFile([procedure], { channelCount: 128, edit }));

// The simulated feed 0 is on the source at SUBREF_STATE −1. It is relabelled, and its states reversed where need be.
test.each([
  { frontend: "Rcvr40_52", fdnum: 0, onSource: -1, isGuess: false },
  { frontend: "Rcvr40_52", fdnum: 1, onSource: 1, isGuess: false },
  { frontend: "Rcvr26_40", fdnum: 0, onSource: 1, isGuess: false },
  { frontend: "Rcvr26_40", fdnum: 1, onSource: -1, isGuess: false },
  { frontend: "Rcvr26_40", fdnum: 2, onSource: -1, isGuess: true },
  { frontend: "RcvrArray75_115", fdnum: 1, onSource: -1, isGuess: true },
  { frontend: "RcvrArray75_115", fdnum: 9, onSource: 1, subref: 1, isGuess: false },
  { frontend: "Rcvr26_40", fdnum: 0, onSource: -1, subref: -1, isGuess: false },
])("sub-beam nod: $frontend has feed $fdnum on the source at $onSource", (known) => {
  const { frontend, fdnum, onSource, subref, isGuess } = known;
  const relabel = (row) =>
    row.feed_num === 0 ? row.with({ frontend, feed_num: fdnum, subref_state: -onSource * row.subref_state }) : [];
  const { data, warnings } = open({ mode: "SubBeamNod", integrations: 8 }, relabel);
  assertClose(peakOf(data.subbeamnod({ subref }).timeaverage()), PEAK_K, 1e-4);
  expect(warnings).toEqual(isGuess ? [expect.stringMatching(/taken to be on the source/)] : []);
});

describe("a nod", () => {
  test("without feed offsets starts with the lower feed, whichever comes first in the file", () => {
    const reverseFeedsAndScans = (row) =>
      row.with({
        feedxoff: 0,
        feed_num: 1 - row.feed_num,
        scan_number: 3 - row.scan_number,
        procseqn: 3 - row.procseqn,
        timestamp: `2024_02_10_05:0${3 - row.scan_number}:00`,
      });
    assertClose(peakOf(open("Nod", reverseFeedsAndScans).data.getnod({ scan: 1 }).timeaverage()), PEAK_K, 1e-4);
  });

  test("does not mix polarizations because one feed lacks the other's", () => {
    const dropOne = (row) => (row.feed_num === 1 && row.polarization_num === 0 ? [] : row);
    const { data } = open("Nod", dropOne);
    assertUserError(() => data.getnod({ scan: 1 }), /no plnum=0.*fdnum=1/);
    assertClose(peakOf(data.getnod({ scan: 1, plnum: 1 }).timeaverage()), PEAK_K, 1e-4);
  });

  test.each([{ fdnum: [0, 0] }, { fdnum: [0] }, { fdnum: [0, 1, 1] }, { fdnum: [0, 1], trackfdnum: 1 }])(
    "refuses %j",
    (options) => assertUserError(() => open("Nod").data.getnod({ scan: 1, ...options }), /two feeds/),
  );
});

test.each([
  { name: "both offsets are 0", offset: 0 },
  { name: "the offsets are the same in both scans", offset: 0.1 },
])("a nod between feeds 3 and 5 says which it took to be first, if $name", ({ offset }) => {
  const fixOffsets = (row) => row.with({ feedxoff: row.feed_num === 3 ? 0 : offset });
  const { data, warnings } = open({ mode: "Nod", fdnums: [3, 5] }, fixOffsets);
  assertClose(peakOf(data.getnod({ scan: 1 }).timeaverage()), PEAK_K, 1e-4);
  expect(warnings).toEqual([expect.stringMatching(/fdnum=3 is assumed/)]);
});

test("a nod needs the Tsys of each beam only while it is off the source", () => {
  const loseTcalOnSource = (row) => (row.scan_number === row.feed_num + 1 ? row.with({ mean_tcal: 0 }) : row);
  const mean = open("Nod", loseTcalOnSource).data.getnod({ scan: 1 }).timeaverage();
  // Two beams and three integrations, each of 2 s against 2 s.
  assertClose([peakOf(mean), mean.tsys, mean.exposure], [PEAK_K, 20, 6], 1e-4);
});

test("offsets that put both feeds on the source are not believed", () => {
  const centreBoth = (row) => (row.scan_number === 2 ? row.with({ feedxoff: 0 }) : row);
  assertClose(peakOf(open("Nod", centreBoth).data.getnod({ scan: 1 }).timeaverage()), PEAK_K, 1e-4);
});

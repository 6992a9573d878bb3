import { calibratorSpectrum } from "../../../src/calibration/arithmetic/flux-calibrators";
import { summarize } from "../../../src/numeric/statistics";
import { channelFrequencyHz } from "../../../src/spectrum/axis";
import { assertClose, assertUserError } from "../../support/assertions";
import { copyOfData, describeWithData } from "../../support/files";
import { primaryBytes, saveBytes, tableBytes } from "../../support/fits-builder";
import { PEAK_K, openDataSet, peakOf, sessionOn, simulatedFile } from "../../support/observations";

const REST_HZ = 1_420_405_751.7;
const meanOf = (spectrum, first, last) => summarize(spectrum.data.subarray(first, last + 1)).mean;

/** The header says 1.5 K throughout. The true diode slopes across the band, and differs between feeds and hands. */
const trueTcalK = (hz, feed, hand) => (1 + 0.1 * feed + (hand === "X" ? 0.5 : 0)) * (1 + (hz - REST_HZ + 3e6) / 5e7);

/** Rebuilds the flat counts with that diode and a sloping receiver. Scan 1 of an OnOff also sees 3 K of continuum. */
function withTrueDiode(procedures, setup = {}) {
  const edit = (row) => {
    const diodeK = (row.cal_state - 0.5) * 1.5;
    const countsPerK = row.data[3] / (20 + diodeK);
    const continuumK = row.procedure === "OnOff" && row.scan_number === 1 ? 3 : 0;
    const data = row.data.map((counts, i) => {
      const trueDiodeK = (row.cal_state - 0.5) * trueTcalK(channelFrequencyHz(row, i), row.feed, row.polarization[0]);
      return counts / countsPerK - diodeK + trueDiodeK + continuumK + i / 100;
    });
    return row.with({ data });
  };
  return simulatedFile(procedures, { bandpass: false, edit, ...setup });
}

function receiverFile(feeds = [1, 2], lowestHz = 1.39e9) {
  const table = (FEED, POLARIZE) => {
    const rows = [lowestHz, 1.45e9].map((hz) => ({
      FREQUENCY: hz,
      LOW_CAL_TEMP: trueTcalK(hz, FEED, POLARIZE),
      HIGH_CAL_TEMP: 30.5,
    }));
    const formats = { FREQUENCY: "1D", LOW_CAL_TEMP: "1E", HIGH_CAL_TEMP: "1E" };
    return tableBytes(rows, {
      formats,
      units: { FREQUENCY: "Hz" },
      keywords: { EXTNAME: "RX_CAL_INFO", FEED, RECEPTOR: `${POLARIZE}${FEED}`, POLARIZE },
    });
  };
  return saveBytes([primaryBytes(), ...feeds.flatMap((feed) => [table(feed, "X"), table(feed, "Y")])]);
}

test.each([
  ["getps", "OnOff", 3],
  ["getnod", "Nod", 0],
  ["subbeamnod", { mode: "SubBeamNod", integrations: 20 }, 0],
])("%s with the receiver's tables gives the true temperature in every channel", (method, mode, continuumK) => {
  const { data, warnings } = openDataSet(withTrueDiode([mode]));
  for (const plnum of [0, 1]) {
    const spectrum = data[method]({ scan: 1, plnum, tcal: receiverFile() }).timeaverage();
    assertClose(
      [spectrum.data[100], peakOf(spectrum), spectrum.data[900]],
      [continuumK, continuumK + PEAK_K, continuumK],
      2e-3,
    );
  }
  expect(warnings.filter((text) => !text.includes("incomplete cycle"))).toEqual([]);
});

test("each phase of frequency switching has the Tcal of its own frequencies", () => {
  const { data } = openDataSet(withTrueDiode([{ mode: "FSwitch", throwHz: 5e6 }]));
  const peaks = ["sig", "ref"].map((phase) => {
    const spectrum = data.getfs({ scan: 1, nofold: true, phase, tcal: receiverFile() }).timeaverage();
    const line = spectrum.data.indexOf(summarize(spectrum.data).max);
    return spectrum.data[line];
  });
  assertClose(peaks, [PEAK_K, PEAK_K], 0.15);
});

test("the spectra of gettcal are matched by polarization, from buffers or from a keep file", () => {
  const { run, workspace } = sessionOn(withTrueDiode(["OnOff"]));
  // With no atmosphere, 1 Jy gives 2.85 · 0.5 · 0.99 K.
  const scale = `flux=${3 / (2.85 * 0.5 * 0.99)}, tau=0, ap_eff=0.5`;
  run(`for p = 0, 1 do begin & gettcal, 1, plnum=p, ${scale} & keep & copy, 0, p + 1 & endfor`);
  for (const tcal of ["[!g.s[2], !g.s[1]]", `'${workspace.output.state.name}'`]) {
    run(`getps, 1, plnum=[0, 1], tcal=${tcal}`);
    assertClose(
      [100, 900].map((channel) => workspace.current.data[channel]),
      [3, 3],
      2e-3,
    );
  }
  assertUserError(
    () => run("getps, 1, plnum=1, tcal=!g.s[1]"),
    /nothing for feed 1, polarization XX with the LOW diode; it has 1Y LOW/,
  );
  assertUserError(() => run("getps, 1, tcal=!g.s[0]"), /of a source, not of the noise diode/);
  assertUserError(() => run("getps, 1, tcal=!g.s[1], tsys=20"), /only for a calibration by the noise diode/);
});

test("a table that misses the band is refused", () => {
  const { data } = openDataSet(withTrueDiode(["OnOff"]));
  assertUserError(() => data.getps({ scan: 1, tcal: receiverFile([1], 1.42e9) }), /known from 1420.0 to 1450.0 MHz/);
});

test("a list of numbers is for the polarizations, or for the beams of a nod", () => {
  const { data } = openDataSet(simulatedFile(["OnOff", "Nod"], { channelCount: 64 }));
  const [scan] = data.getps({ scan: 1, plnum: [1, 0], tcal: [3, 0.75], intnum: 0 });
  assertClose(scan.tsys, [40, 10], 1e-3);
  assertClose(peakOf(data.getnod({ scan: 3, tcal: [3, 0.75], eqweight: true }).timeaverage()), 1.25 * PEAK_K, 1e-3);
  assertUserError(() => data.getnod({ scan: 3, plnum: [0, 1], tcal: [3, 1] }), /feeds or for the polarizations/);
  assertUserError(() => data.getps({ scan: 1, tcal: [1, 2, 3] }), /3 values/);
});

describeWithData("3C286", () => {
  const RANGES = [
    [1000, 1999],
    [3600, 4599],
    [6200, 7199],
  ];

  test("its flux comes back across the band", () => {
    const { data } = openDataSet(copyOfData("offon-acs/AGBT04A_008_02.raw.acs.testrim.fits"));
    const scale = { tau: 0.01, ap_eff: 0.7 };
    const { spectrum: tcal } = data.gettcal({ scan: 226, ...scale });
    assertClose(
      RANGES.map((range) => meanOf(tcal, ...range)),
      [21.6887, 22.3394, 22.5522],
      1e-4,
    );
    const fluxJyAt = calibratorSpectrum("3C286", 1.4e9);
    const flux = data.getps({ scan: 226, units: "Jy", tcal, ...scale }).timeaverage();
    const ratios = RANGES.map(
      ([first, last]) => meanOf(flux, first, last) / fluxJyAt(channelFrequencyHz(flux, first + 500)),
    );
    assertClose(ratios, [1, 1, 1], 0.002);
    assertClose(data.gettcal({ scan: 226, tau: 0.01, ap_eff: "gbt" }).ap_eff, 0.631328, 1e-6);
  });
});

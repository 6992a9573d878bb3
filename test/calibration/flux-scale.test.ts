import { calibratorSpectrum } from "../../src/calibration/arithmetic/flux-calibrators";
import { assertClose, assertUserError } from "../support/assertions";
import { SOURCE, openDataSet, simulatedFile } from "../support/observations";

// At 1 GHz only the first coefficient of Perley and Butler's polynomial counts, and at 10 GHz their sum does.
test.each(["3C286", "3c 286", "J1331+3030", "B1328+307"])("the flux density of %s", (name) => {
  const fluxJyAt = calibratorSpectrum(name, 5e9);
  assertClose([fluxJyAt(1e9), fluxJyAt(1e10)], [10 ** 1.2481, 10 ** (1.2481 - 0.4507 - 0.1798 + 0.0357)], 1e-9);
});

test.each([
  ["3C286", 0.04],
  ["3C138", 0.19],
  ["3C286", 51],
  ["3C286", NaN],
])("the flux density of %s is not extrapolated to %d GHz", (name, frequencyGHz) => {
  assertUserError(() => calibratorSpectrum(name, frequencyGHz * 1e9), /known only from/);
});

test("gettcal refuses a calibrator that adds no power", () => {
  const file = simulatedFile([{ mode: "OnOff", source: { ...SOURCE, lines: [] } }], { channelCount: 64 });
  assertUserError(() => openDataSet(file).data.gettcal({ scan: 1, flux: 10 }), /no brighter/);
});

// From dysh's Calibrator.compute_sed, at 0.33, 1.4 and 8 GHz.
test.each([
  ["3C48", [43.5548, 16.2554, 3.3402]],
  ["3C123", [144.7309, 48.3292, 9.8404]],
  ["3C138", [16.4053, 8.564, 2.7524]],
  ["3C147", [53.6845, 22.1705, 4.9307]],
  ["3C196", [46.3082, 14.4286, 2.4569]],
  ["3C286", [26.2687, 15.0838, 5.2569]],
  ["3C295", [60.3103, 22.4993, 3.5708]],
  ["3C380", [41.522, 13.142, 2.841]],
])("the spectrum of %s agrees with dysh's", (name, fluxesJy) => {
  assertClose([0.33e9, 1.4e9, 8e9].map(calibratorSpectrum(name, 1.4e9)), fluxesJy, 1e-4);
});

test("gettcal finds the diode's true 1.5 K, and the Tsys that follows, whatever the header says", () => {
  // With no atmosphere, 1 Jy gives 2.85 · 0.5 · 0.99 K.
  const addCalibrator = (row) => {
    const systemK = 20 + (row.cal_state - 0.5) * 1.5;
    const factor = row.scan_number === 1 ? 1 + (2.85 * 0.5 * 0.99) / systemK : 1;
    return row.with({ mean_tcal: 2, data: row.data.map((counts) => counts * factor) });
  };
  const procedures = [{ mode: "OnOff", source: { ...SOURCE, lines: [] } }];
  const { data } = openDataSet(simulatedFile(procedures, { channelCount: 64, edit: addCalibrator }));
  const { tcal, spectrum } = data.gettcal({ scan: 1, flux: 1, tau: 0, ap_eff: 0.5 });
  assertClose(
    [tcal, spectrum.data[30], spectrum.mean_tcal, spectrum.tsys, spectrum.exposure],
    [1.5, 1.5, 1.5, 20, 6],
    1e-3,
  );
  expect(spectrum.units).toBe("Ta");
});

import { foldSpectra } from "../../src/calibration/fold";
import { spectrumOf } from "../support/analysis";
import { assertClose } from "../support/assertions";
import { openDataSet, simulatedFile } from "../support/observations";

// The reference is tuned two channels higher, and has a third of the signal's weight.
test.each([
  [{}, [4, 8, 19, NaN, 45, NaN]],
  [{ nomask: true }, [4, 8, 19, 80, 45, 24]],
  [{ blankinterp: true }, [4, 8, 19, 32, 45, 58]],
])("folding blanks with %j gives %j, and leaves both phases as they were", (options, folded) => {
  const sigK = [4, 8, 12, NaN, 20, 24];
  const refK = [40, 80, 120, NaN, 200, 240];
  const sig = spectrumOf(sigK, { exposure: 3 });
  const ref = spectrumOf(refK, { exposure: 1, reference_frequency: 1e9 + 2e4 });
  assertClose(foldSpectra(sig, ref, options).data, folded, 1e-5);
  expect([[...sig.data], [...ref.data]]).toEqual([sigK, refK]);
});

test("a block says whether its phases were folded", () => {
  const { data } = openDataSet(simulatedFile([{ mode: "FSwitch", throwHz: 3e6 }], { channelCount: 64 }));
  expect([data.getfs().isFolded, data.getfs({ nofold: true }).isFolded]).toEqual([true, false]);
});

test("if one integration's throw is wider than the band, none is folded", () => {
  const widen = (row) =>
    row.integration === 1 && row.sig_state === 0
      ? row.with({ reference_frequency: row.reference_frequency + 5e7 })
      : row;
  const file = simulatedFile([{ mode: "FSwitch", throwHz: 3e6 }], { channelCount: 64, edit: widen });
  const { data, warnings } = openDataSet(file);
  expect([data.getfs().isFolded, warnings]).toEqual([false, [expect.stringMatching(/wider than the band/)]]);
});

test.each([{ tsys: -20 }, { tsys: 0 }, { data: [NaN, NaN, NaN] }])("a phase with %p blanks the fold", (fault) => {
  const warnings = [];
  const ref = spectrumOf([1, 2, 3], { reference_frequency: 1e9 + 1e4 }).with(fault);
  const { data } = foldSpectra(spectrumOf([1, 2, 3]), ref, { reporter: { warn: (text) => warnings.push(text) } });
  expect([[...data], warnings]).toEqual([[NaN, NaN, NaN], [expect.stringMatching(/folded spectrum is blank/)]]);
});

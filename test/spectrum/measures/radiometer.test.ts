import { checkRadiometer } from "../../../src/spectrum/measures/radiometer";
import { samples, spectrumOf } from "../../support/analysis";
import { assertClose, assertUserError } from "../../support/assertions";

// 20 K over 10 kHz and 4 s allows 0.1 K. The samples alternate about 0, and are scaled to have the rms over n − 1.
function check(nchan, rmsK, header) {
  const amplitudeK = rmsK * Math.sqrt((nchan - 1) / nchan);
  const data = samples(nchan, (i) => (-1) ** i * amplitudeK);
  return checkRadiometer(spectrumOf(data, header), { regions: [[0, nchan - 1]], order: 0 });
}

// The limits are 25% or, where it is wider, three times the error of an rms: 3/√(2·18) is 50%.
test.each([
  [200, 0.74, "quieter"],
  [200, 0.76, "consistent"],
  [200, 1.24, "consistent"],
  [200, 1.26, "noisier"],
  [18, 0.49, "quieter"],
  [18, 0.51, "consistent"],
  [18, 1.49, "consistent"],
  [18, 1.51, "noisier"],
])("%d channels with %d times the expected noise are %s", (nchan, ratio, verdict) => {
  const found = check(nchan, 0.1 * ratio);
  assertClose([found.expected, found.ratio], [0.1, ratio], 1e-6);
  expect(found.verdict).toBe(verdict);
});

test.each([{ tsys: 0 }, { tsys: -20 }, { tsys: NaN }, { exposure: 0 }])("no noise follows from %j", (header) => {
  assertUserError(() => check(200, 0.1, header), /No noise follows/);
});

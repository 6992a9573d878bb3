import { fitSinusoids } from "../../../src/spectrum/fitting/sinusoid";
import { samples, spectrumOf } from "../../support/analysis";
import { assertClose, assertUserError } from "../../support/assertions";

const wave = (amplitude, period) => (i) => amplitude * Math.sin((2 * Math.PI * i) / period);

test.each([
  { guess: 55, period: 64 },
  { guess: 18, period: 16 },
  { guess: 240, period: 256 },
])("a guess of $guess channels picks the ripple of $period, although another is stronger", ({ guess, period }) => {
  const spectrum = spectrumOf(samples(2048, (i) => wave(1, period)(i) + wave(2, 32)(i)));
  const [{ amplitude, periodChannels }] = fitSinusoids(spectrum, { period: guess }).waves;
  assertClose([amplitude, periodChannels / period], [1, 1], 0.02);
});

test("a wave and a constant need more than their four numbers in channels", () => {
  assertUserError(() => fitSinusoids(spectrumOf([1, 3, 2, 0])), /4 good channel.*too few/);
});

import { readImage } from "../imaging/maps";

/**
 * How far one of our cubes lies from CASA's, in the pixels where `isCompared(index)` holds. Values are compared where
 * both have one; `unmatched` counts the pixels that only one of the two has filled. `peak` is that of CASA's whole cube.
 */
export function differences(ours, casaFile, isCompared = (_index) => true) {
  const casa = readImage(casaFile);
  const casaWeights = readImage(`${casaFile}.weight`).data;
  const found = { compared: 0, unmatched: 0, value: 0, peak: 0, relativeWeight: 0, header: casa.header };
  expect(ours.data.length).toBe(casa.data.length);
  casa.data.forEach((value, i) => {
    if (Math.abs(value) > found.peak) found.peak = Math.abs(value);
    if (!isCompared(i)) return;
    const filled = [Number.isFinite(value) && casaWeights[i] > 0, Number.isFinite(ours.data[i])];
    if (filled[0] !== filled[1]) found.unmatched++;
    if (filled.includes(false)) return;
    found.compared++;
    found.value = Math.max(found.value, Math.abs(value - ours.data[i]));
    found.relativeWeight = Math.max(found.relativeWeight, Math.abs(ours.weights[i] / casaWeights[i] - 1));
  });
  return found;
}

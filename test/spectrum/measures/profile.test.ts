// Lopsided profiles, on which a mistake on one side cannot be hidden by the other. A channel's velocity is its number.
import { measureProfile } from "../../../src/spectrum/measures/profile";
import { samples } from "../../support/analysis";
import { assertClose, assertUserError } from "../../support/assertions";

function measure(data, options) {
  const warnings = [];
  const reporter = { warn: (text) => warnings.push(text) };
  const velocities = samples(data.length, (i) => i);
  const result = measureProfile(data, velocities, [0, data.length - 1], { fract: 0.5, rms: 0, ...options }, reporter);
  const { velocity, width } = result;
  return { ...result, edges: [velocity - width / 2, velocity + width / 2], isDoubted: warnings.length > 0 };
}

test("mode 3 sums outwards from each horn, as far as the first value that is not positive", () => {
  const data = [5, 0, 1, 1, 2, 10, ...Array(20).fill(6), 8, 3, -1, 1, 1, 7];
  const { area, edges } = measure(data, { mode: 3, horns: [26, 5] });
  assertClose([area, ...edges], [1 + 1 + 2 + 10 + 120 + 8 + 3, 5 - 5 / 8, 26 + 4 / 5], 1e-12);
});

describe("a horn is the highest value within 10 channels", () => {
  // A plateau of 8 from channel 5 to 60, with a horn of 12 at channel 20. Its level sets where the left edge lies.
  const data = samples(66, (i) => (i === 20 ? 12 : i >= 5 && i <= 60 ? 8 : 0));

  test.each([
    { near: 9, level: 4 },
    { near: 10, level: 6 },
    { near: 30, level: 6 },
    { near: 31, level: 4 },
  ])("of channel $near", ({ near, level }) => {
    assertClose(measure(data, { mode: 3, horns: [near, 55] }).edges, [4 + level / 8, 60.5], 1e-12);
  });
});

test.each([
  { name: "meets the level exactly", mode: 2, data: [0, 4, 8, 8, 8, 2, 0], edges: [1, 4 + 2 / 3], isDoubted: false },
  { name: "is cut off on the left", mode: 2, data: [8, 8, 8, 8, 0, 0, 0], edges: [0, 3.5], isDoubted: true },
  { name: "is cut off on the right", mode: 2, data: [0, 0, 0, 8, 8, 8, 8], edges: [2.5, 6], isDoubted: true },
  { name: "never falls beyond a horn", mode: 3, data: [0, 0, 0, 8, 7, 7, 7], edges: [2.5, 3], isDoubted: true },
])("the edges of a profile that $name", ({ mode, data, edges, isDoubted }) => {
  const found = measure(data, { mode, horns: [3, 4] });
  assertClose(found.edges, edges, 1e-12);
  expect(found.isDoubted).toBe(isDoubted);
});

test("mode 4 takes each flank's own slope into the errors", () => {
  // The flanks rise by 2 a channel from channel 5 to a horn of 21, and fall by 1 a channel to channel 61.
  const data = samples(70, (i) => Math.max(0, Math.min(2 * (i - 5), 21, 61 - i)));
  const { edges, widthError, areaError } = measure(data, { mode: 4, fract: 0.2, rms: 1, horns: [16, 40] });
  assertClose([...edges, widthError, areaError], [7, 57, Math.hypot(1 / 2, 1), 2 * Math.sqrt(1.2 * 50)], 1e-9);
});

test.each([[[-11, 4]], [[3, 17]], [[3]]])("horns at %j of 7 channels are refused", (horns) => {
  assertUserError(() => measure([0, 0, 0, 8, 7, 0, 0], { mode: 3, horns }), /both horns within the range/);
});

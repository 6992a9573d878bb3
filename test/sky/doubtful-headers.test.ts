// A header that cannot give the right frame velocity must say so, and one that can must not.
import { canComputeFrames, frameVelocityMps, frameWarning } from "../../src/sky/frames";
import { headerAt } from "./places";

const MJD = 59_255.33;

/** The header of a telescope that tracks the barycentric velocity of a position. */
function tracking(position, changes = {}) {
  const header = headerAt(position, MJD, { velocity_definition: "OPTI-BAR", ...changes });
  return { ...header, frame_velocity: frameVelocityMps(header, "BAR", "TOPO", { anchored: false }) };
}

const warningOf = (header) => frameWarning(header, "BAR", "TOPO");

test.each([
  { target: [150, 0], isTarget: true },
  { target: [0, 40], isTarget: true },
  { target: [0, 0], isTarget: false },
])("an Off scan may keep the VFRAME of $target: $isTarget", ({ target, isTarget }) => {
  const off = { longitude_axis: 60, latitude_axis: 20, target_longitude: target[0], target_latitude: target[1] };
  expect(warningOf({ ...tracking(target), ...off })).toEqual(isTarget ? undefined : expect.stringMatching(/km\/s off/));
});

test.each(["AZEL", "HADEC"])("a scan that is parked in %s is doubted", (coordinate_mode) => {
  expect(warningOf(tracking([30, 40], { coordinate_mode }))).toMatch(/drift or parked/);
});

test.each([
  { site_location: [0, 51.5, 0], warning: undefined },
  { site_location: [-78.5, 0, 0], warning: undefined },
  { site_location: [0, 0, 0], warning: expect.stringMatching(/does not give the telescope's site/) },
])("a VFRAME that was computed for the site $site_location", ({ site_location, warning }) => {
  expect(warningOf(tracking([150, 40], { site_location }))).toEqual(warning);
});
test.each([
  [{}, true],
  [{ mjd: 0 }, false],
  [{ latitude_axis: NaN }, false],
])("with %p, frames can be computed: %s", (changes, canCompute) => {
  expect(canComputeFrames(headerAt([150, 40], MJD, changes))).toBe(canCompute);
});

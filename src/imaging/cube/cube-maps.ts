import { asList, asNumber, asText, asWord, checkedOptions, type Checks } from "../../support/arguments";
import { describeIntegers } from "../../support/number-lists";
import { defaultReporter, type Reporter } from "../../support/reporter";
import { channelSpan, describeSpan, requireRestFrequency, velocityKmps, widthKmps } from "../plan/cube-places";
import type { CubeSpectralPlace } from "../plan/cube-places";
import { CUBE_READING_CHECKS, withCube, type CubeReadingOptions } from "./cube-file";
import { MOMENTS, MOMENT_NAMES, MomentSums, type Moment } from "./moments";
import { SkyMap } from "./sky-map";

/** A title names the polarization unless it is the total intensity. */
const polarizationNote = (name: string) => (name === "" || name === "I" ? "" : `, ${name}`);

/** One plane of a cube, chosen by channel number, or by a frequency or velocity with its unit. */
export function channelMap(file: string, place: CubeSpectralPlace, options: CubeReadingOptions = {}): SkyMap {
  const { stokes, reporter = defaultReporter } = checkedOptions("channelMap", options, CUBE_READING_CHECKS);
  const wanted = asText("The channel", place);
  return withCube(file, (cube) => {
    const { channels, unit } = cube.description;
    const [channel] = channelSpan(channels, [wanted, wanted], reporter);
    const { name: polarization, firstPlane } = cube.polarization(stokes);
    const title = `Channel ${channel}, ${describeSpan(channels, channel, channel)}${polarizationNote(polarization)}`;
    const labels = { quantity: "Intensity", isVelocity: false, unit, title, polarization, channel };
    return new SkyMap(cube.plane(firstPlane + channel), labels, cube.description, cube.file);
  });
}

/** Which values of a cube go into a moment. */
export interface MomentOptions extends CubeReadingOptions {
  /** Two channels, or frequencies or velocities with their unit; the whole cube if left out. */
  readonly range?: readonly CubeSpectralPlace[];
  /** Values below this, in the cube's unit, are left out. */
  readonly threshold?: number;
}

const MOMENT_CHECKS: Checks<MomentOptions> = { range: asList(asText), threshold: asNumber(), ...CUBE_READING_CHECKS };

/** Blank channels at the ends only shorten the range. One between good channels takes its part of a line away. */
function warnOfHoles(isBlank: readonly boolean[], firstChannel: number, reporter: Reporter): void {
  const firstGood = isBlank.indexOf(false);
  const lastGood = isBlank.lastIndexOf(false);
  const holes = isBlank.flatMap((blank, i) => (blank && i > firstGood && i < lastGood ? firstChannel + i : []));
  if (holes.length === 0) return;
  reporter.warn(`The whole map is blank in channel ${describeIntegers(holes)}, so the moment misses any line there.`);
}

/** A moment over velocity in km/s, in the cube's frame and velocity definition. */
export function momentMap(file: string, moment: Moment | 0 | 1 | 2 = "0", options: MomentOptions = {}): SkyMap {
  const kind = asWord(MOMENTS)("The moment", asText("The moment", moment));
  const { range, threshold, stokes, reporter = defaultReporter } = checkedOptions("momentMap", options, MOMENT_CHECKS);
  return withCube(file, (cube) => {
    const { channels, unit: cubeUnit } = cube.description;
    if (kind !== "peak") requireRestFrequency(channels);
    const [first, last] = channelSpan(channels, range, reporter);
    const { name: polarization, firstPlane } = cube.polarization(stokes);
    const sums = new MomentSums(cube.pixelCount, threshold);
    const plane = new Float32Array(cube.pixelCount);
    const isBlank: boolean[] = [];
    for (let channel = first; channel <= last; channel++) {
      sums.add(cube.plane(firstPlane + channel, plane), velocityKmps(channels, channel), widthKmps(channels, channel));
      isBlank.push(plane.every(Number.isNaN));
    }
    warnOfHoles(isBlank, first, reporter);

    const quantity = MOMENT_NAMES[kind];
    const isVelocity = kind === "1" || kind === "2";
    const unit = isVelocity ? "km/s" : kind === "0" ? `${cubeUnit} km/s` : cubeUnit;
    const thresholdNote = threshold === undefined ? "" : `, above ${threshold} ${cubeUnit}`;
    const title = `${quantity}, ${describeSpan(channels, first, last)}${polarizationNote(polarization)}${thresholdNote}`;
    return new SkyMap(sums.map(kind), { quantity, isVelocity, unit, title, polarization }, cube.description, cube.file);
  });
}

import { withCube } from "./cube-file";
import {
  channelSpan,
  describeChannel,
  describeSpan,
  requireRestFrequency,
  velocityKmps,
  widthKmps,
  type Place,
} from "../plan/cube-places";
import { MOMENT_NAMES, MomentSums, type Moment } from "./moments";
import { SkyMap } from "./sky-map";

/** One plane of a cube, chosen by channel number, frequency or velocity. */
export function channelMap(file: string, place: Place, options: { readonly stokes?: string } = {}): SkyMap {
  return withCube(file, (cube) => {
    const { channels, unit } = cube.description;
    const [channel] = channelSpan(channels, [place, place]);
    const title = `Channel ${channel}, ${describeChannel(channels, channel)} (${channels.frame})`;
    return new SkyMap(cube.plane(cube.firstPlaneOf(options.stokes) + channel), unit, title, cube.description, file);
  });
}

export interface MomentOptions {
  /** Two channels, frequencies or velocities; the whole cube if left out. */
  readonly range?: readonly Place[];
  readonly threshold?: number;
  readonly stokes?: string;
}

/** Moments over velocity in km/s, in the cube's frame and definition. */
export function momentMap(file: string, moment: Moment | 0 | 1 | 2 = "0", options: MomentOptions = {}): SkyMap {
  const kind = String(moment) as Moment;
  return withCube(file, (cube) => {
    const { channels, unit } = cube.description;
    if (kind !== "peak") requireRestFrequency(channels);
    const [first, last] = channelSpan(channels, options.range);
    const [sums, plane, firstPlane] = [
      new MomentSums(cube.pixelCount, options.threshold),
      new Float32Array(cube.pixelCount),
      cube.firstPlaneOf(options.stokes),
    ];
    for (let channel = first; channel <= last; channel++) {
      sums.add(cube.plane(firstPlane + channel, plane), velocityKmps(channels, channel), widthKmps(channels, channel));
    }
    const title = `${MOMENT_NAMES[kind]}, ${describeSpan(channels, first, last)}`;
    return new SkyMap(
      sums.map(kind),
      kind === "peak" ? unit : kind === "0" ? `${unit} km/s` : "km/s",
      title,
      cube.description,
      file,
    );
  });
}

import path from "node:path";
import { interpolate } from "../../numeric/interpolation";
import { GBT_SITE } from "../../sky/beam";
import { formatVeldef } from "../../sky/frame-names";
import { parsePosition } from "../../sky/position-text";
import { formatDateTime, parseDateTime } from "../../sky/time";
import type { SpectrumHeader } from "../../spectrum/header";
import { Spectrum } from "../../spectrum/spectrum";
import { asList, asNumber, badValue, checkedOptions } from "../../support/arguments";
import { defaultReporter, type Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { axisValue, cubeFrequencyHz, type CubeChannels } from "../plan/cube-channels";
import { CUBE_READING_CHECKS, withCube, type CubeReadingOptions } from "./cube-file";
import type { CubeDescription } from "./cube-header";
import { scaleLabel } from "../rows/intensity-scale";
import { convertPosition, pixelLocator, pixelPosition, type SkyGrid } from "../plan/sky-grid";

/** A position as text, or a pixel counted from 0. */
export type CubePosition = string | readonly [x: number, y: number];

function pixelAt(sky: SkyGrid, place: CubePosition, reporter: Reporter): readonly number[] {
  const { system } = sky.centre;
  if (typeof place !== "string") {
    const pixel = asList(asNumber())("The pixel", place);
    if (pixel.length === 2) return pixel;
    throw badValue("The position", place, "text such as 'J2000 17:30:15.0 -25.30.00.0', or a pixel as [x, y]");
  }
  const position = parsePosition(place, system);
  if (!/^\s*[a-z]/i.test(place) && system !== "J2000")
    reporter.warn(`The position names no coordinates, so it is taken as ${system}, like the cube.`);
  return pixelLocator(sky)(convertPosition(position, system));
}

function nearestPixel(sky: SkyGrid, place: CubePosition, reporter: Reporter): [number, number] {
  const { system } = sky.centre;
  const [x, y] = pixelAt(sky, place, reporter).map(Math.round);
  if (x >= 0 && x < sky.size[0] && y >= 0 && y < sky.size[1]) return [x, y];
  const centre = `${system} ${sky.centre.longitudeDeg.toFixed(4)}deg ${sky.centre.latitudeDeg.toFixed(4)}deg`;
  throw new UserError(`${String(place)} is off the map.`, `It has ${sky.size.join(" x ")} pixels about ${centre}.`);
}

/** A spectrum's channels are even in frequency, which those of an optical or relativistic velocity axis are not. */
function evenInFrequency(samples: Float32Array, channels: CubeChannels, reporter: Reporter) {
  const { count } = channels;
  const firstHz = cubeFrequencyHz(channels, 0);
  const intervalHz =
    count > 1
      ? (cubeFrequencyHz(channels, count - 1) - firstHz) / (count - 1)
      : cubeFrequencyHz(channels, 0.5) - cubeFrequencyHz(channels, -0.5);
  const places = Float64Array.from(
    samples,
    (_, i) => (axisValue(channels, firstHz + i * intervalHz) - channels.first) / channels.step,
  );
  if (places.every((place, i) => Math.abs(place - i) < 0.01)) return { data: samples, firstHz, intervalHz };
  reporter.warn("The cube's channels are uneven in frequency, so the spectrum is interpolated onto even ones.");
  const data = Float32Array.from(
    interpolate({ x: places.map((_, i) => i), y: Float64Array.from(samples) }, places, "linear"),
  );
  return { data, firstHz, intervalHz };
}

function headerAt(cube: CubeDescription, x: number, y: number): Partial<SpectrumHeader> {
  const { sky, channels, object, telescope, mjd } = cube;
  const { longitudeDeg, latitudeDeg } = pixelPosition(sky, x, y);
  const { system } = sky.centre;
  return {
    ...parseDateTime(formatDateTime(mjd)),
    units: scaleLabel(cube),
    source: object,
    telescope,
    procedure: "Cube",
    site_location: /GBT/.test(telescope) ? [...GBT_SITE] : undefined,
    coordinate_mode: system === "GALACTIC" ? "GALACTIC" : "RADEC",
    equinox: system === "B1950" ? 1950 : 2000,
    radesys: system === "B1950" ? "FK4" : "FK5",
    longitude_axis: longitudeDeg,
    latitude_axis: latitudeDeg,
    target_longitude: longitudeDeg,
    target_latitude: latitudeDeg,
    frequency_type: channels.frame,
    velocity_definition: formatVeldef(channels.veldef, channels.frame),
    frame_velocity: NaN,
    line_rest_frequency: channels.restHz,
    // A cube keeps neither, so these are the placeholders of raw data.
    tsys: 1,
    exposure: 1,
  };
}

/** The spectrum of the pixel nearest to a position, on the cube's intensity scale and in its velocity frame. */
export function cubeSpectrum(file: string, place: CubePosition, options: CubeReadingOptions = {}): Spectrum {
  const { stokes, reporter = defaultReporter } = checkedOptions("cubeSpectrum", options, CUBE_READING_CHECKS);
  return withCube(file, (cube) => {
    const { sky, channels } = cube.description;
    const [x, y] = nearestPixel(sky, place, reporter);
    const { name: polarization, firstPlane } = cube.polarization(stokes);
    const samples = new Float32Array(channels.count);
    samples.forEach((_, channel) =>
      cube.read(samples.subarray(channel, channel + 1), (firstPlane + channel) * cube.pixelCount + y * sky.size[0] + x),
    );
    if (samples.every(Number.isNaN))
      throw new UserError(`Pixel ${x}, ${y} is blank in every channel.`, "Choose a position that the map covers.");
    const { data, firstHz, intervalHz } = evenInFrequency(samples, channels, reporter);
    const middleHz = firstHz + (intervalHz * (channels.count - 1)) / 2;
    return new Spectrum(data, {
      ...headerAt(cube.description, x, y),
      polarization,
      history: [`Pixel ${x}, ${y} of the cube ${path.basename(cube.file)}`],
      reference_frequency: firstHz,
      frequency_interval: intervalHz,
      frequency_resolution: Math.abs(intervalHz),
      bandwidth: Math.abs(intervalHz) * channels.count,
      center_frequency: middleHz,
      observed_frequency: middleHz,
    });
  });
}

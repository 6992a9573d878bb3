import { interpolate } from "../../numeric/interpolation";
import { GBT_SITE } from "../../sky/beam";
import { formatVeldef } from "../../sky/frame-names";
import { parsePosition } from "../../sky/position-text";
import { formatDateTime, parseDateTime } from "../../sky/time";
import type { SpectrumHeader } from "../../spectrum/header";
import { Spectrum } from "../../spectrum/spectrum";
import { defaultReporter, type Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { axisValue, cubeFrequencyHz, type CubeChannels } from "../plan/cube-channels";
import { withCube } from "./cube-file";
import type { CubeDescription } from "./cube-header";
import { stokesName } from "../rows/polarization-planes";
import { convertPosition, pixelLocator, pixelPosition, type SkyGrid } from "../plan/sky-grid";

/** A position as text, or a pixel counted from 0. */
export type CubePlace = string | readonly [x: number, y: number];

function nearestPixel(sky: SkyGrid, place: CubePlace): [number, number] {
  const { system } = sky.centre;
  const [x, y] = (
    typeof place === "string" ? pixelLocator(sky)(convertPosition(parsePosition(place, system), system)) : place
  ).map(Math.round);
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

function headerAt(
  { sky, channels, unit, object, telescope, mjd }: CubeDescription,
  x: number,
  y: number,
): Partial<SpectrumHeader> {
  const { longitudeDeg, latitudeDeg } = pixelPosition(sky, x, y);
  const { system } = sky.centre;
  return {
    ...parseDateTime(formatDateTime(mjd)),
    units: unit === "Jy/beam" ? "Jy" : unit,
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

/** The spectrum of the pixel nearest to a position. */
export function cubeSpectrum(
  file: string,
  place: CubePlace,
  options: { readonly stokes?: string; readonly reporter?: Reporter } = {},
): Spectrum {
  return withCube(file, (cube) => {
    const { sky, channels, stokesCodes } = cube.description;
    const [x, y] = nearestPixel(sky, place);
    const [firstPlane, samples] = [cube.firstPlaneOf(options.stokes), new Float32Array(channels.count)];
    samples.forEach((_, channel) =>
      cube.read(samples.subarray(channel, channel + 1), (firstPlane + channel) * cube.pixelCount + y * sky.size[0] + x),
    );
    if (samples.every(Number.isNaN))
      throw new UserError(`Pixel ${x}, ${y} is blank in every channel.`, "Choose a position that the map covers.");
    const { data, firstHz, intervalHz } = evenInFrequency(samples, channels, options.reporter ?? defaultReporter);
    const middleHz = firstHz + (intervalHz * (channels.count - 1)) / 2;
    return new Spectrum(data, {
      ...headerAt(cube.description, x, y),
      polarization: stokesName(stokesCodes[firstPlane / channels.count]),
      reference_frequency: firstHz,
      frequency_interval: intervalHz,
      frequency_resolution: Math.abs(intervalHz),
      bandwidth: Math.abs(intervalHz) * channels.count,
      center_frequency: middleHz,
      observed_frequency: middleHz,
    });
  });
}

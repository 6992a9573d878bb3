import type { LineMask } from "../../calibration/line-mask";
import { asFileName } from "../../support/arguments";
import { UserError } from "../../support/user-error";
import { cubeFrequencyHz } from "../plan/cube-channels";
import { readChannels, readSky, type Refusal } from "./read-cube-header";
import { withFirstImage } from "./template";

/** By BITPIX. */
const PIXEL_READERS: Record<number, (view: DataView, offset: number) => number> = {
  8: (view, offset) => view.getUint8(offset),
  16: (view, offset) => view.getInt16(offset),
  32: (view, offset) => view.getInt32(offset),
  64: (view, offset) => Number(view.getBigInt64(offset)),
  [-32]: (view, offset) => view.getFloat32(offset),
  [-64]: (view, offset) => view.getFloat64(offset),
};

/**
 * Reads a FITS cube that is zero or blank wherever there is no emission, for the `mask` of `getmap`. It may have any
 * pixels, channels and data type.
 */
export function readLineMask(name: string): LineMask {
  const file = asFileName("The mask", name);
  const refusal: Refusal = (why) =>
    new UserError(
      `${file} cannot be a mask: ${why}.`,
      "Give a cube that is 1 where there is emission, and 0 elsewhere.",
    );
  return withFirstImage(file, 3, refusal, ({ header, dataOffset }, bytes) => {
    const sky = readSky(header, refusal);
    const channels = readChannels(header, refusal);
    const bits = header.number("BITPIX") ?? 0;
    const read = PIXEL_READERS[bits];
    const pixelCount = sky.size[0] * sky.size[1];
    const pixelBytes = Math.abs(bits) / 8;
    if (!read || dataOffset + pixelBytes * pixelCount * channels.count > bytes.size)
      throw refusal("it is damaged or cut short");
    const scale = header.number("BSCALE") ?? 1;
    const zero = header.number("BZERO") ?? 0;
    const blank = header.number("BLANK");

    const plane = new Uint8Array(pixelBytes * pixelCount);
    const view = new DataView(plane.buffer);
    const wasSet = new Uint8Array(pixelCount);
    const edgesHzByPixel = new Map<number, number[]>();
    for (let channel = 0; channel <= channels.count; channel++) {
      const isPastEnd = channel === channels.count;
      if (!isPastEnd) bytes.read(plane, dataOffset + channel * plane.length);
      const edgeHz = cubeFrequencyHz(channels, channel - 0.5);
      for (let pixel = 0; pixel < pixelCount; pixel++) {
        const stored = isPastEnd ? NaN : read(view, pixel * pixelBytes);
        const value = stored === blank ? NaN : scale * stored + zero;
        if (value < 0) throw refusal("it has negative values, as a cube of measurements does");
        const isSet = Number(value > 0);
        if (isSet === wasSet[pixel]) continue;
        wasSet[pixel] = isSet;
        const edgesHz = edgesHzByPixel.get(pixel);
        if (edgesHz) edgesHz.push(edgeHz);
        else edgesHzByPixel.set(pixel, [edgeHz]);
      }
    }
    if (edgesHzByPixel.size === 0) throw refusal("it marks nothing");
    const bandHz = [-0.5, channels.count - 0.5].map((edge) => cubeFrequencyHz(channels, edge));
    return { file, cells: { ...sky, frame: channels.frame, bandHz, edgesHzByPixel } };
  });
}

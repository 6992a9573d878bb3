import { frequencyHz, velocityMps, type VelocityDefinition } from "../../sky/doppler";
import type { Frame } from "../../sky/frame-names";
import type { ChannelGrid } from "./regrid";

/** A cube's spectral axis: even steps in Hz, or in m/s of its velocity definition. */
export interface CubeChannels {
  readonly quantity: "frequency" | "velocity";
  readonly count: number;
  /** At the centre of channel 0. */
  readonly first: number;
  readonly step: number;
  readonly frame: Frame;
  readonly veldef: VelocityDefinition;
  /** 0 if unknown. */
  readonly restHz: number;
}

export type AxisScale = Pick<CubeChannels, "quantity" | "veldef" | "restHz">;

export function axisValue({ quantity, veldef, restHz }: AxisScale, hz: number): number {
  return quantity === "frequency" ? hz : velocityMps(hz, restHz, veldef);
}

export function cubeFrequencyHz({ quantity, first, step, veldef, restHz }: CubeChannels, channel: number): number {
  return quantity === "frequency" ? first + channel * step : frequencyHz(first + channel * step, restHz, veldef);
}

export function channelGrid(channels: CubeChannels, firstChannel: number, count: number): ChannelGrid {
  return {
    centresHz: new Float64Array(count).map((_, i) => cubeFrequencyHz(channels, firstChannel + i)),
    edgesHz: new Float64Array(count + 1).map((_, i) => cubeFrequencyHz(channels, firstChannel + i - 0.5)),
  };
}

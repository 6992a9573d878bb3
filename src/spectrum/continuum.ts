import { Pointer } from "../support/guide-types";
import type { ContainerChanges } from "./container";
import { HEADER_FIELDS, type SpectrumHeader } from "./header";
import { Spectrum } from "./spectrum";

// prettier-ignore
export const SERIES_NUMBER_FIELDS = [
  "utc", "mjd", "lst", "longitude_axis", "latitude_axis", "azimuth", "elevation", "subref_state", "qd_el", "qd_xel",
  "qd_bad",
] as const;

/** The header fields that have a value for each sample. */
export type SampleSeries = {
  /** The UTC date of each sample. */
  date: Pointer<string[]>;
  /** The time since midnight UTC, in seconds. */
  utc: Pointer<Float64Array | Int32Array>;
  /** The modified Julian date. */
  mjd: Pointer<Float64Array | Int32Array>;
  /** The local sidereal time, in seconds. */
  lst: Pointer<Float64Array | Int32Array>;
  /** The longitude or right ascension, in degrees. */
  longitude_axis: Pointer<Float64Array | Int32Array>;
  /** The latitude or declination, in degrees. */
  latitude_axis: Pointer<Float64Array | Int32Array>;
  /** The azimuth, in degrees. */
  azimuth: Pointer<Float64Array | Int32Array>;
  /** The elevation, in degrees. */
  elevation: Pointer<Float64Array | Int32Array>;
  /** The subreflector's position: 1 or −1, or 0 while it moves. */
  subref_state: Pointer<Float64Array | Int32Array>;
  /** The quadrant detector's pointing error in elevation, in degrees. */
  qd_el: Pointer<Float64Array | Int32Array>;
  /** The quadrant detector's pointing error in cross-elevation, in degrees. */
  qd_xel: Pointer<Float64Array | Int32Array>;
  /** It is 0 if the detector's reading is good, 1 if it is bad, and −1 if there is none. */
  qd_bad: Pointer<Float64Array | Int32Array>;
};

type Series = string[] | Float64Array | Int32Array;

function mapSeries(series: SampleSeries | undefined, convert: (values: Series) => Series): SampleSeries {
  const entries = ["date" as const, ...SERIES_NUMBER_FIELDS].map((name) => {
    const values = series?.[name].value ?? (name === "date" ? [] : new Float64Array(0));
    return [name, new Pointer(convert(values))];
  });
  return Object.fromEntries(entries) as SampleSeries;
}

/** Total power against time. The header's time and position are those of the first sample; `series` has them all. */
export class Continuum extends Spectrum {
  /** The time and position of every sample. */
  series: SampleSeries;

  constructor(data?: Float32Array, header: Omit<ContainerChanges, "data"> & { series?: SampleSeries } = {}) {
    super(data, header);
    this.series = mapSeries(header.series, (values) => values.slice());
  }

  override get isContinuum(): boolean {
    return true;
  }

  /** A header for each sample, with that sample's time and position. Without `series` there is just the one. */
  sampleHeaders(): SpectrumHeader[] {
    const { series } = this;
    if (series.longitude_axis.value.length === 0) return [this];
    const header = Object.fromEntries(HEADER_FIELDS.map((name) => [name, this[name]])) as unknown as SpectrumHeader;
    return Array.from(series.longitude_axis.value, (_, i) => ({
      ...header,
      ...Object.fromEntries(
        Object.entries(series).map(([name, { value }]) => [name, value[i] ?? Reflect.get(this, name)]),
      ),
    }));
  }

  /** Times and positions go with their samples. The band that each sample covers stays what it was. */
  override selectChannels(first: number, count: number, step: number): this {
    const selected = super.selectChannels(first, count, step);
    selected.bandwidth = this.bandwidth;
    selected.center_frequency = this.center_frequency;
    selected.series = mapSeries(this.series, (values) => {
      const picked = values.slice(0, values.length === this.nchan ? count : 0);
      for (let i = 0; i < picked.length; i++) picked[i] = values[first + i * step];
      return picked;
    });
    for (const [name, { value }] of Object.entries(selected.series)) {
      if (value.length > 0) Object.assign(selected, { [name]: value[0] });
    }
    return selected;
  }
}

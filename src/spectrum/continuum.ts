import { Pointer } from "../support/guide-types";
import type { ContainerChanges } from "./container";
import { Spectrum } from "./spectrum";

// prettier-ignore
export const SERIES_NUMBER_FIELDS = [
  "utc", "mjd", "lst", "longitude_axis", "latitude_axis", "azimuth", "elevation", "subref_state", "qd_el", "qd_xel",
  "qd_bad",
] as const;

/** The header fields that have a value for each sample. */
export type SampleSeries = { date: Pointer<string[]> } & {
  [Field in (typeof SERIES_NUMBER_FIELDS)[number]]: Pointer<Float64Array | Int32Array>;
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
  series: SampleSeries;

  constructor(data?: Float32Array, header: Omit<ContainerChanges, "data"> & { series?: SampleSeries } = {}) {
    super(data, header);
    this.series = mapSeries(header.series, (values) => values.slice());
  }

  override get isContinuum(): boolean {
    return true;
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

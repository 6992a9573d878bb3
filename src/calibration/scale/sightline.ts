import type { RecordSource } from "../../sdfits/record-source";
import type { SpectrumHeader } from "../../spectrum/header";

/** Where and when the telescope looked. */
export type Sightline = Pick<
  SpectrumHeader,
  "scan_number" | "elevation" | "observed_frequency" | "reference_frequency" | "mjd"
>;

/** Reads only what is asked for, because times are slow to decode and GBTIDL's models need none. */
export class RecordSightline implements Sightline {
  constructor(
    private readonly source: RecordSource,
    private readonly record: number,
  ) {}

  get scan_number(): number {
    return this.source.value("scan_number", this.record);
  }

  get elevation(): number {
    return this.source.value("elevation", this.record);
  }

  get observed_frequency(): number {
    return this.source.value("observed_frequency", this.record);
  }

  get reference_frequency(): number {
    return this.source.value("reference_frequency", this.record);
  }

  get mjd(): number {
    return this.source.value("mjd", this.record);
  }
}

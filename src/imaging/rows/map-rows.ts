import { POINTING_COLUMNS, type PointingColumn } from "../../measurement-set/records/pointing-columns";
import type { MeasurementSet } from "../../measurement-set/records/measurement-set";
import type { SpectrumPlace } from "../../measurement-set/records/set-samples";
import type { RecordSource, SampleLocation } from "../../sdfits/record-source";
import type { FrameHeader } from "../../sky/frames";
import type { Direction } from "../../sky/vectors";
import { radiometerWeight } from "../../spectrum/averaging/weights";
import type { Region } from "../../spectrum/regions";
import { UserError } from "../../support/user-error";
import type { ChannelChoice } from "./channel-choice";
import type { SelectedRows } from "./select-rows";

export function pointingColumnNamed(name = "direction"): PointingColumn {
  const column = POINTING_COLUMNS.find((known) => known === name.toLowerCase());
  if (column) return column;
  throw new UserError(`pointingcolumn cannot be '${name}'.`, `Choose one of ${POINTING_COLUMNS.join(", ")}.`);
}

/** Where a spectrum lies in a MeasurementSet, and how it is weighted. */
export interface SetPlace extends SpectrumPlace {
  readonly set: MeasurementSet;
  /** The hand whose weight is combined with this one's, or else this one again. */
  readonly partner: number;
  /** Whether WEIGHT_SPECTRUM takes the place of the row's weight. */
  readonly weighsChannels: boolean;
}

/** What gridding needs to know of one spectrum; the header fields keep their names. */
export interface MapRow extends FrameHeader {
  readonly source: RecordSource;
  readonly record: number;
  /** Undefined if only the source can read the samples. */
  readonly location: SampleLocation | undefined;
  readonly inSet?: SetPlace;
  /** For a map of offsets: where the row goes, instead of its position on the sky. */
  readonly offset?: Direction;
  readonly channels: ChannelChoice;
  readonly flagged: readonly Region[];
  readonly channelCount: number;
  readonly if_number: number;
  readonly polarization: string;
  readonly units: string;
  readonly telescope: string;
  /** The size of the dish, if the data give it. */
  readonly diameterM?: number;
  readonly frequency_type: string;
  /** Of channel 0, in the stored frame. */
  readonly firstHz: number;
  readonly frequency_interval: number;
  readonly line_rest_frequency: number;
  readonly tsys: number;
  readonly exposure: number;
  /** exposure · resolution / Tsys², or the WEIGHT of a MeasurementSet. */
  readonly weight: number;
}

/** Built from whole columns, because decoding a full header for each of a map's rows would take longer than gridding. */
export function sdfitsRows({ source, records, channelsOf }: SelectedRows, pointing: PointingColumn): MapRow[] {
  if (pointing !== "direction" && pointing !== "target")
    throw new UserError(
      `pointingcolumn '${pointing}' has no meaning for SDFITS.`,
      "Use 'direction' (CRVAL2, CRVAL3) or 'target' (TRGTLONG, TRGTLAT).",
    );
  const site_location = source.value("site_location", records[0]);
  const longitudes = source.field(pointing === "target" ? "target_longitude" : "longitude_axis");
  const latitudes = source.field(pointing === "target" ? "target_latitude" : "latitude_axis");
  const [scans, ifnums, counts] = (["scan", "ifnum", "numchn"] as const).map((name) => source.numbers(name));
  const [equinoxes, mjds, vframes, exposures, tsysK] = (
    ["equinox", "mjd", "frame_velocity", "exposure", "tsys"] as const
  ).map((name) => source.field(name));
  const [referencesHz, referenceChannels, intervalsHz, resolutionsHz, restsHz] = (
    [
      "reference_frequency",
      "reference_channel",
      "frequency_interval",
      "frequency_resolution",
      "line_rest_frequency",
    ] as const
  ).map((name) => source.field(name));
  const [modes, systems, veldefs, frames, units, polarizations, telescopes] = (
    [
      "coordinate_mode",
      "radesys",
      "velocity_definition",
      "frequency_type",
      "units",
      "polarization",
      "telescope",
    ] as const
  ).map((name) => source.textField(name));
  return records.map((record) => ({
    source,
    record,
    location: source.locate(record),
    channels: channelsOf(record),
    flagged: source.flaggedChannels(record),
    channelCount: counts[record],
    scan_number: scans[record],
    if_number: ifnums[record],
    polarization: polarizations[record],
    units: units[record],
    telescope: telescopes[record],
    coordinate_mode: modes[record],
    longitude_axis: longitudes[record],
    latitude_axis: latitudes[record],
    equinox: equinoxes[record],
    radesys: systems[record],
    mjd: mjds[record],
    site_location,
    velocity_definition: veldefs[record],
    frame_velocity: vframes[record],
    frequency_type: frames[record],
    firstHz: referencesHz[record] - referenceChannels[record] * intervalsHz[record],
    frequency_interval: intervalsHz[record],
    line_rest_frequency: restsHz[record],
    tsys: tsysK[record],
    exposure: exposures[record],
    weight: radiometerWeight(exposures[record], resolutionsHz[record] || intervalsHz[record], tsysK[record]),
  }));
}

/** The row that stands for the others. It does not depend on the order of the files. */
export function leadingRow(rows: readonly MapRow[]): MapRow {
  const order = (a: MapRow, b: MapRow) =>
    a.if_number - b.if_number ||
    a.mjd - b.mjd ||
    a.firstHz - b.firstHz ||
    a.frequency_interval - b.frequency_interval ||
    b.channelCount - a.channelCount;
  return rows.reduce((best, row) => (order(row, best) < 0 ? row : best));
}

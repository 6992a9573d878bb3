// The rows of a map from a MeasurementSet, whose positions and weights follow CASA's sdimaging.
import { NOWHERE } from "../../measurement-set/records/direction-column";
import { J2000 } from "../../measurement-set/records/header-fields";
import type { MeasurementSet } from "../../measurement-set/records/measurement-set";
import type { PointingColumn } from "../../measurement-set/records/pointing-columns";
import { formatVeldef } from "../../sky/frame-names";
import { separationDeg } from "../../sky/vectors";
import type { Reporter } from "../../support/reporter";
import type { MapRow } from "./map-rows";
import type { SelectedRows } from "./select-rows";

const OTHER_HAND = new Map(Object.entries({ XX: "YY", YY: "XX", RR: "LL", LL: "RR" }));

const FARTHEST_FIELD_DEG = 2;

const isOffset = (pointing: PointingColumn) => pointing.endsWith("_offset");

/** What the polarizations of one row of the main table share. */
function sharedFields(set: MeasurementSet, row: number, pointing: PointingColumn) {
  const { window, polarizations } = set.description(row);
  // An offset is no place on the sky, so the Doppler correction still needs the direction.
  const position = set.position(row, isOffset(pointing) ? "direction" : pointing);
  const offset = isOffset(pointing) ? (set.storedPointing(row, pointing)?.direction ?? NOWHERE) : undefined;
  return { row, window, polarizations, position, offset, antenna: set.antenna(row) };
}

/** A row's two parallel hands get the same weight, whichever of them go into the cube. */
export function setRows(
  set: MeasurementSet,
  { source, records, channelsOf }: SelectedRows,
  pointing: PointingColumn,
): MapRow[] {
  const { samples } = set;
  const { unit } = samples;
  const scans = set.numbers("SCAN_NUMBER");
  const exposuresS = set.numbers("EXPOSURE");
  let shared = sharedFields(set, set.rows[records[0]], pointing);
  return records.map((record) => {
    const place = set.place(record);
    const { row, hand, channelCount } = place;
    if (shared.row !== row) shared = sharedFields(set, row, pointing);
    const { window, polarizations, position, offset, antenna } = shared;
    const other = OTHER_HAND.get(polarizations[hand]) ?? "";
    const partner = polarizations.includes(other) ? polarizations.indexOf(other) : hand;
    const weight = samples.weight(place, partner);
    const weighsChannels = samples.hasChannelWeights(row);
    return {
      source,
      record,
      location: undefined,
      inSet: { set, row, hand, channelCount, partner, weighsChannels },
      channels: channelsOf(record),
      flagged: source.flaggedChannels(record),
      channelCount,
      scan_number: scans[row],
      if_number: window.id,
      polarization: polarizations[hand],
      units: unit,
      telescope: set.observation(row, "TELESCOPE_NAME"),
      diameterM: antenna.diameterM > 0 ? antenna.diameterM : undefined,
      coordinate_mode: J2000.coordinate_mode,
      longitude_axis: position.longitudeDeg,
      latitude_axis: position.latitudeDeg,
      offset,
      equinox: J2000.equinox,
      radesys: J2000.radesys,
      mjd: set.startMjd(row),
      site_location: antenna.location,
      velocity_definition: formatVeldef("RADIO", window.frame),
      // A set stores no VFRAME. One that is not a number is computed when it is needed.
      frame_velocity: window.frame === "TOPO" ? 0 : NaN,
      frequency_type: window.frame,
      firstHz: window.firstHz,
      frequency_interval: window.intervalHz,
      line_rest_frequency: set.line(row).restHz,
      tsys: set.tsysK(row, hand),
      exposure: exposuresS[row],
      // The weights of the channels take the place of the row's, so a row needs none of its own then.
      weight: weighsChannels && !(weight > 0 && weight < Infinity) ? 1 : weight,
    };
  });
}

/**
 * The row as it counts for laying out a cube's channels. CASA takes them from the Doppler shift towards the field, so a
 * row of a MeasurementSet is moved there, unless the field is too far off to be meant.
 */
export function atItsField(row: MapRow): MapRow {
  const { inSet } = row;
  const field = inSet?.set.fieldPosition(inSet.set.field(inSet.row), inSet.row);
  const own = { longitudeDeg: row.longitude_axis, latitudeDeg: row.latitude_axis };
  if (!field || separationDeg(field, own) > FARTHEST_FIELD_DEG) return row;
  return { ...row, longitude_axis: field.longitudeDeg, latitude_axis: field.latitudeDeg };
}

/** A cube's axes can only be those of the sky, so one of offsets along other axes needs a word. */
export function warnOfOffsetFrame([first]: readonly MapRow[], pointing: PointingColumn, reporter: Reporter): void {
  const frame = isOffset(pointing) && first?.inSet?.set.storedPointing(first.inSet.row, pointing)?.frame;
  if (!frame || frame === "J2000" || frame === "ICRS") return;
  reporter.warn(
    `${pointing} holds offsets in the frame ${frame}. They are gridded as they are, about (0, 0), ` +
      "so the axes that the cube calls RA and Dec are that frame's longitude and latitude.",
  );
}

// Fields that follow from the time, the site and the pointing. Where a file lacks them a 0 would be believed.
import { horizonPosition, j2000Position, type Pointing } from "../../sky/coordinates";
import { parseVeldef } from "../../sky/frame-names";
import { frameVelocityMps } from "../../sky/frames";
import { apparentSiderealTimeDeg } from "../../sky/earth-rotation";
import type { SpectrumHeader } from "../../spectrum/header";
import type { Reader, VirtualColumns } from "./virtual-columns";

const SECONDS_PER_DEGREE = 240;
/** The years 1900 and 2200. */
const EARLIEST_MJD = 15_020;
const LATEST_MJD = 124_593;

type PlaceFields = { readonly [Field in keyof Pointing | "velocity_definition"]: Reader<SpectrumHeader[Field]> };

export function pointingOf(fields: PlaceFields, record: number) {
  return {
    coordinate_mode: fields.coordinate_mode(record),
    longitude_axis: fields.longitude_axis(record),
    latitude_axis: fields.latitude_axis(record),
    equinox: fields.equinox(record),
    radesys: fields.radesys(record),
    mjd: fields.mjd(record),
    site_location: fields.site_location(record),
  };
}

/** LST, AZIMUTH, ELEVATIO and VFRAME as stored, or else computed. */
export function computedFields(columns: VirtualColumns, fields: PlaceFields) {
  const hasSite = columns.find("SITELONG") !== undefined;
  const hasTime = (record: number) => fields.mjd(record) > EARLIEST_MJD && fields.mjd(record) < LATEST_MJD;

  const siderealTime = (record: number) =>
    hasSite && hasTime(record)
      ? SECONDS_PER_DEGREE * apparentSiderealTimeDeg(fields.mjd(record), fields.site_location(record)[0])
      : NaN;

  const horizon = (record: number) => {
    const pointing = pointingOf(fields, record);
    if (pointing.coordinate_mode === "AZEL") {
      return { longitudeDeg: pointing.longitude_axis, latitudeDeg: pointing.latitude_axis };
    }
    const j2000 = hasSite && hasTime(record) ? j2000Position(pointing) : undefined;
    return j2000 && horizonPosition(j2000, pointing.mjd, pointing.site_location);
  };

  const frameVelocity = (record: number) => {
    const velocity_definition = fields.velocity_definition(record);
    const { frame } = parseVeldef(velocity_definition);
    const header = { ...pointingOf(fields, record), velocity_definition, frame_velocity: 0, scan_number: 0 };
    const isComputable = frame !== "UNKNOWN" && hasTime(record) && j2000Position(header);
    return isComputable ? frameVelocityMps(header, frame, "TOPO", { anchored: false }) : 0;
  };

  return {
    lst: columns.quantity("time of day", "LST") ?? siderealTime,
    azimuth: columns.quantity("angle", "AZIMUTH") ?? ((record: number) => horizon(record)?.longitudeDeg ?? 0),
    elevation: columns.quantity("angle", "ELEVATIO") ?? ((record: number) => horizon(record)?.latitudeDeg ?? 0),
    frame_velocity: columns.quantity("velocity", "VFRAME") ?? frameVelocity,
  };
}

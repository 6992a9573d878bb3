// Moving a position between the tracking beam and the feed that took the data.
import { j2000Position, positionInSystemOf } from "../../sky/coordinates";
import { RADIANS_PER_DEGREE, type Direction } from "../../sky/vectors";
import { Continuum } from "../../spectrum/continuum";
import type { SpectrumHeader } from "../../spectrum/header";
import type { Spectrum } from "../../spectrum/spectrum";
import { procedure, type Call, type Declaration } from "../builtins/builtin";
import { filledContainer, int, orNoted, replaceContents, workspaceOf, sampleHeaders } from "./arguments";

const MOVED_FIELDS = ["longitude_axis", "latitude_axis", "azimuth", "elevation"] as const;
type Place = Pick<SpectrumHeader, (typeof MOVED_FIELDS)[number]>;

/** el′ = el − feedeoff and az′ = az − feedxoff / cos el′, or the exact reverse. */
function offsetHorizon(header: SpectrumHeader, horizon: Direction, isRemoval: boolean): Direction {
  const sign = isRemoval ? 1 : -1;
  const latitudeDeg = horizon.latitudeDeg + sign * (header.feedeoff || 0);
  const feedElevationDeg = isRemoval ? horizon.latitudeDeg : latitudeDeg;
  const acrossDeg = (header.feedxoff || 0) / Math.cos(feedElevationDeg * RADIANS_PER_DEGREE);
  return { longitudeDeg: horizon.longitudeDeg + sign * acrossDeg, latitudeDeg };
}

function movedPlace(call: Call, header: SpectrumHeader): Place {
  const isRemoval = call.flag("remove");
  const convert = (from: SpectrumHeader, to: SpectrumHeader) => {
    const j2000 = j2000Position(from);
    const position = j2000 && positionInSystemOf(to, j2000);
    if (position) return position;
    throw call.error(`scan ${header.scan_number} has no valid pointing.`, "Look at its coordinate_mode and position.");
  };
  const inHorizon = { ...header, coordinate_mode: "AZEL" };
  const { longitudeDeg, latitudeDeg } = offsetHorizon(header, convert(header, inHorizon), isRemoval);
  const sky = convert({ ...inHorizon, longitude_axis: longitudeDeg, latitude_axis: latitudeDeg }, header);
  const mount = offsetHorizon(header, { longitudeDeg: header.azimuth, latitudeDeg: header.elevation }, isRemoval);
  return {
    // The longitude stays on the turn that it was written on, so that an hour angle keeps its sign.
    longitude_axis: sky.longitudeDeg + 360 * Math.round((header.longitude_axis - sky.longitudeDeg) / 360),
    latitude_axis: sky.latitudeDeg,
    azimuth: mount.longitudeDeg,
    elevation: mount.latitudeDeg,
  };
}

function report(call: Call, dc: Spectrum): void {
  const headers = sampleHeaders(dc);
  const header = headers[headers.length >> 1];
  const row = (label: string, place: Place) =>
    label.padEnd(8) + MOVED_FIELDS.map((name) => place[name].toFixed(6).padStart(16)).join("");
  const lines = [
    `Feed offsets: ${dc.feedxoff.toFixed(6)}° in cross-elevation, ${dc.feedeoff.toFixed(6)}° in elevation`,
    " ".repeat(8) + MOVED_FIELDS.map((name) => name.padStart(16)).join(""),
    row("Now", header),
    row("Moved", movedPlace(call, header)),
  ];
  workspaceOf(call).console.print(lines.join("\n"));
}

function applyOffsets(call: Call): void {
  const dc = filledContainer(call, 0);
  const hasOffsets = Boolean(dc.feedxoff || dc.feedeoff);
  if (hasOffsets && dc.coordinate_mode === "RADEC" && dc.radesys !== "FK4" && dc.radesys !== "FK5")
    throw call.error(`radesys is '${dc.radesys}', so nothing was moved.`, "It must be FK4 or FK5.");
  if (call.flag("reportonly")) return report(call, dc);
  if (!hasOffsets) return;
  const places = sampleHeaders(dc).map((header) => movedPlace(call, header));
  const moved = dc.with(places[0]);
  if (moved instanceof Continuum) {
    for (const name of MOVED_FIELDS) moved.series[name].value = Float64Array.from(places, (place) => place[name]);
  }
  replaceContents(call, dc, moved, call.flag("remove") ? ["/remove"] : []);
}

export const routines = (): Declaration[] => [
  procedure("dcdofeedoffsets, dc, /remove, /reportonly, status=", (call) => {
    const succeeded = orNoted(call, false, () => {
      applyOffsets(call);
      return true;
    });
    call.give("status", () => int(succeeded));
  }),
];

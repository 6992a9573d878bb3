import path from "node:path";
import { asList, asNumber, badValue, checkedOptions, type Check } from "../../support/arguments";
import type { Colour } from "../colours";
import type { PanelAxis, PanelSky, Figure, Grid, Layer } from "../figure";
import { contourLayer, imageLayer } from "../map-layers";
import { extentOf } from "../ranges";
import { formatAngle } from "../ticks";
import { RADIANS_PER_DEGREE } from "../../sky/vectors";
import { UserError } from "../../support/user-error";
import type { SkyPosition } from "../../sky/position-text";
import { SkyMap } from "../../imaging/cube/sky-map";
import { temperatureScale } from "../../imaging/rows/intensity-scale";

/** How a map is drawn. */
export interface ContourOptions {
  /** Values to draw contours at; `true` takes 10%, 30%, … 90% of the peak. */
  readonly contours?: boolean | readonly number[];
}

export const asContours: Check<ContourOptions["contours"]> = (name, given) => {
  if (typeof given === "boolean") return given;
  if (typeof given === "object") return asList(asNumber())(name, given);
  throw badValue(name, given, "true, false or an array of levels");
};

const CONTOUR_FRACTIONS = [0.1, 0.3, 0.5, 0.7, 0.9];
const [ON_DARK, ON_BRIGHT] = ["#ffffff", "#000000"] as const;

export function describeCentre({ system, longitudeDeg, latitudeDeg }: SkyPosition): string {
  if (system !== "GALACTIC")
    return `${system} ${formatAngle(longitudeDeg, "hours", 1)} ${formatAngle(latitudeDeg, "degrees", 0)}`;
  return `${system} ${longitudeDeg.toFixed(4)}° ${latitudeDeg.toFixed(4)}°`;
}

/** Offsets on the projection plane are exact at any size of map, which coordinates along straight axes are not. */
export function offsetAxes(
  system: SkyPosition["system"],
  unit: string,
  east: PanelAxis["range"],
  north: PanelAxis["range"],
): { x: PanelAxis; y: PanelAxis } {
  const [longitude, latitude] = system === "GALACTIC" ? ["Longitude", "Latitude"] : ["RA", "Dec"];
  return {
    x: { label: `${longitude} offset (${unit})`, range: east },
    y: { label: `${latitude} offset (${unit})`, range: north },
  };
}

export function skyOf(
  { system, longitudeDeg, latitudeDeg }: SkyPosition,
  projection: string,
  unitsPerDeg: number,
): PanelSky {
  return { system, longitudeDeg, latitudeDeg, projection, unitsPerDeg };
}

export function imageLayers(
  grid: Grid,
  label: string,
  { contours = false }: ContourOptions,
): { layers: Layer[]; levels: readonly number[] } {
  if (grid.values.every(Number.isNaN))
    throw new UserError("The map is blank.", "Choose other channels, or a lower threshold.");
  const [low, high] = extentOf([grid.values]) ?? [0, 0];
  const peak = high >= -low ? high : low;
  const levels = contours === true ? CONTOUR_FRACTIONS.map((fraction) => fraction * peak) : contours || [];
  // A contour lies on the colour of its own level, which is dark in the lower half of the bar.
  const contoursIn = (colour: Colour, chosen: readonly number[]) =>
    chosen.length > 0 ? [contourLayer(grid, chosen, { colour })] : [];
  const middle = (low + high) / 2;
  const lines = [
    ...contoursIn(
      ON_DARK,
      levels.filter((level) => level <= middle),
    ),
    ...contoursIn(
      ON_BRIGHT,
      levels.filter((level) => level > middle),
    ),
  ];
  return { layers: [imageLayer(grid, label), ...lines], levels };
}

export const describeLevels = (levels: readonly number[]) =>
  levels.map((level) => Number(level.toPrecision(3))).join(", ");

/** The unit of a map's axes, and how many of it make a degree. */
function offsetUnit(map: SkyMap): readonly [name: string, perDeg: number] {
  const { sky } = map.cube;
  const widthDeg = Math.max(sky.size[0] * sky.cellDeg[0], sky.size[1] * sky.cellDeg[1]);
  return widthDeg > 3 ? ["deg", 1] : widthDeg > 0.1 ? ["arcmin", 60] : ["arcsec", 3600];
}

/** A light ring edged in dark, so that it shows on any colour and on blanks. */
function beamOutline(
  { beamDeg = 0, ellipticalBeam }: SkyMap["cube"],
  perDeg: number,
  east: number,
  north: number,
): Layer[] {
  const major = (beamDeg * perDeg) / 2;
  const minor = ((ellipticalBeam?.minorDeg ?? beamDeg) * perDeg) / 2;
  // The position angle of the major axis runs from north through east.
  const tilt = (ellipticalBeam?.angleDeg ?? 0) * RADIANS_PER_DEGREE;
  const { sin, cos } = Math;
  const angles = new Float64Array(37).map((_, i) => 10 * i * RADIANS_PER_DEGREE);
  const x = angles.map((angle) => east + major * sin(angle) * sin(tilt) + minor * cos(angle) * cos(tilt));
  const y = angles.map((angle) => north + major * sin(angle) * cos(tilt) - minor * cos(angle) * sin(tilt));
  return [
    { kind: "curve", x, y, colour: ON_BRIGHT, thickness: 3 },
    { kind: "curve", x, y, colour: ON_DARK, thickness: 1.4 },
  ];
}

/** The label of a colour bar, such as "Integrated intensity, Ta* (K km/s)". */
export function barLabel(quantity: string, scale: string | undefined, unit: string): string {
  return `${quantity}${scale ? `, ${scale}` : ""} (${unit})`;
}

/** A map from `channelMap` or `momentMap` as an image, with its beam and with contours if they are asked for. */
export function mapFigure(map: SkyMap, options: ContourOptions = {}): Figure {
  if (!(map instanceof SkyMap)) throw badValue("The map", map, "what channelMap or momentMap returns");
  return figureOfMap(map, checkedOptions("mapFigure", options, { contours: asContours }));
}

/** Someone who steps through a cube expects some blank planes, which a command would refuse. */
export function figureOfMap(map: SkyMap, look: ContourOptions, { mayBeBlank = false } = {}): Figure {
  const { sky, object, beamDeg, ellipticalBeam } = map.cube;
  const [unit, perDeg] = offsetUnit(map);
  const edges = (axis: 0 | 1, sign: number): PanelAxis["range"] => {
    const [from, to] = [-0.5, sky.size[axis] - 0.5].map(
      (pixel) => sign * (pixel - sky.centrePixel[axis]) * sky.cellDeg[axis] * perDeg,
    );
    return [from, to];
  };
  const grid: Grid = { values: map.values, columns: sky.size[0], rows: sky.size[1], x: edges(0, -1), y: edges(1, 1) };
  const { quantity, isVelocity } = map.labels;
  const label = barLabel(quantity, isVelocity ? undefined : temperatureScale(map.cube), map.unit);
  const isShownBlank = mayBeBlank && grid.values.every(Number.isNaN);
  const { layers, levels } = isShownBlank
    ? { layers: [imageLayer(grid, label)] as Layer[], levels: typeof look.contours === "object" ? look.contours : [] }
    : imageLayers(grid, label, look);
  const { polarization, channel } = map.labels;
  const beam = (beamDeg ?? 0) * perDeg;
  if (beam > 0) layers.push(...beamOutline(map.cube, perDeg, grid.x[0] - 0.7 * beam, grid.y[0] + 0.7 * beam));
  const minorAxis = ellipticalBeam ? ` x ${(ellipticalBeam.minorDeg * perDeg).toPrecision(3)}` : "";
  const facts = {
    Centre: describeCentre(sky.centre),
    Beam: beam > 0 ? `${beam.toPrecision(3)}${minorAxis} ${unit}` : "",
    Contours: describeLevels(levels),
  };
  return {
    title: object,
    subtitle: isShownBlank ? `${map.title}, blank` : map.title,
    facts: Object.entries(facts).filter(([, value]) => value !== ""),
    panels: [
      {
        ...offsetAxes(sky.centre.system, unit, grid.x, grid.y),
        aspect: 1,
        layers,
        sky: skyOf(sky.centre, sky.projection, perDeg),
      },
    ],
    cube: {
      file: path.resolve(map.cubeFile),
      polarization,
      channelCount: map.cube.channels.count,
      channel,
      // The levels of a moment mean nothing in a channel.
      levels: channel !== undefined && levels.length > 0 ? levels : undefined,
    },
  };
}

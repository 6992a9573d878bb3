// The page's way through a cube: its channels by the slider, and the spectrum of a clicked pixel.
import { withCube } from "../imaging/cube/cube-file";
import { channelMap } from "../imaging/cube/cube-maps";
import { cubeFrequencyHz } from "../imaging/plan/cube-channels";
import { velocityKmps } from "../imaging/plan/cube-places";
import { pixelPosition } from "../imaging/plan/sky-grid";
import { temperatureScale } from "../imaging/rows/intensity-scale";
import { imageOf, type Figure, type FigureCube, type Panel } from "../plot/figure";
import type { PixelView } from "../plot/live/protocol";
import { barLabel, describeCentre, figureOfMap } from "../plot/maps/map-figure";
import { frontPicture } from "../plot/plot-state";
import { extentOf, paddedRange } from "../plot/ranges";
import { UserError } from "../support/user-error";
import type { Workspace } from "../workspace/workspace";
import type { CommandCall } from "./actions";

const Y_MARGIN = 0.06;

/** It reads only the plane or the pixel that is shown, so the cube may be of any size. */
export class CubeBrowser {
  /** The last pixel that was clicked, and the map on which it is shown. */
  private clicked?: { view: PixelView; column: number; row: number; figure: Figure };

  constructor(private readonly workspace: Workspace) {}

  /** It goes when a command plots anything else, since the cube may have been made anew. */
  get pixel(): PixelView | undefined {
    const isCurrent = this.clicked?.figure === frontPicture(this.workspace.plotter.state)?.figure;
    return isCurrent ? this.clicked?.view : undefined;
  }

  /** Shows another plane under the same zoom. Returns the command that does so too, unless the plane is blank. */
  showChannel(channel: number): CommandCall | undefined {
    const { plotter, console } = this.workspace;
    const { file, polarization, channelCount, levels } = this.require().cube;
    if (!(Number.isInteger(channel) && channel >= 0 && channel < channelCount))
      throw new UserError(`The cube has no channel ${channel}.`, `It has ${channelCount}.`);
    const stokes = polarization || undefined;
    const map = channelMap(file, channel, { stokes, reporter: console });
    const figure = figureOfMap(map, { contours: levels }, { mayBeBlank: true });
    const keepsPixel = this.pixel !== undefined;
    plotter.showDrawing(figure, { isNew: false });
    if (this.clicked && keepsPixel) this.clicked.figure = figure;
    if (map.values.every(Number.isNaN)) return undefined;
    return { name: "channelmap", args: [file, channel], options: { stokes, levels } };
  }

  /** The place is in the units of the map's axes. */
  choosePixel(x: number, y: number): void {
    const { figure, cube } = this.require();
    const image = imageOf(figure.panels[0]);
    const cell = (place: number, [from, to]: readonly number[], count: number) => {
      const index = Math.floor(((place - from) / (to - from)) * count);
      if (!(index >= 0 && index < count)) throw new UserError("That place is off the map.", "Click on the image.");
      return {
        index,
        edges: [from + ((to - from) * index) / count, from + ((to - from) * (index + 1)) / count] as const,
      };
    };
    if (!image) return;
    const across = cell(x, image.x, image.columns);
    const up = cell(y, image.y, image.rows);
    const spectrum = pixelSpectrum(cube, across.index, up.index, [image.columns, image.rows]);
    this.clicked = { view: { ...spectrum, x: across.edges, y: up.edges }, column: across.index, row: up.index, figure };
  }

  /** The command that puts the clicked pixel's spectrum into buffer 0. */
  pixelCall(): CommandCall {
    const { file, polarization } = this.require().cube;
    if (!this.pixel || !this.clicked) throw new UserError("No pixel is chosen.", "Click on the map.");
    return {
      name: "cubespectrum",
      args: [file, this.clicked.column, this.clicked.row],
      options: { stokes: polarization || undefined },
    };
  }

  private require(): { figure: Figure; cube: FigureCube } {
    const figure = frontPicture(this.workspace.plotter.state)?.figure;
    if (figure?.cube) return { figure, cube: figure.cube };
    throw new UserError("The plot is not a map of a cube.", "Plot one with channelmap or momentmap.");
  }
}

/** The samples as the cube has them, each at its own channel's velocity. */
function pixelSpectrum(
  origin: FigureCube,
  column: number,
  row: number,
  size: readonly number[],
): { panel: Panel; title: string } {
  return withCube(origin.file, (cube) => {
    const { sky, channels, unit } = cube.description;
    if (String([sky.size, channels.count]) !== String([size, origin.channelCount]))
      throw new UserError(`${origin.file} has changed since it was plotted.`, "Plot it again.");
    const { firstPlane } = cube.polarization(origin.polarization || undefined);
    const y = new Float32Array(channels.count);
    for (let channel = 0; channel < y.length; channel++)
      cube.read(y.subarray(channel, channel + 1), (firstPlane + channel) * cube.pixelCount + row * size[0] + column);
    const hasVelocity = channels.restHz > 0;
    const x = Float64Array.from(y, (_, channel) =>
      hasVelocity ? velocityKmps(channels, channel) : cubeFrequencyHz(channels, channel) / 1e6,
    );
    const label = `${channels.frame} ${hasVelocity ? `velocity (km/s, ${channels.veldef})` : "frequency (MHz)"}`;
    const position = describeCentre({ ...pixelPosition(sky, column, row), system: sky.centre.system });
    return {
      title: `Pixel ${column}, ${row} at ${position}${y.every(Number.isNaN) ? " is blank" : ""}`,
      panel: {
        x: { label, range: paddedRange(extentOf([x])) },
        y: {
          label: barLabel("Intensity", temperatureScale(cube.description), unit),
          range: paddedRange(extentOf([y]), Y_MARGIN),
        },
        layers: [{ kind: "curve", x, y, sorted: true, style: "histogram", colour: "red" }],
      },
    };
  });
}

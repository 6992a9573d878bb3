import ndarray, { type NdArray } from "ndarray";
import { ImageWriter } from "../../fits/write-image";
import { asFileName, asToggle, checkedOptions } from "../../support/arguments";
import { writeAtomically } from "../../support/disk/atomic-file";
import { scaleLabel } from "../rows/intensity-scale";
import { historyCards, imageCards, scaleCard, skyCards, velocityCards, type CubeDescription } from "./cube-header";
import { requireFreeNames } from "./write-cube";

const GAUSSIAN_AREA_PER_FWHM_SQUARED = Math.PI / (4 * Math.LN2);

/** What the values of a map are. */
interface MapLabels {
  /** Such as "Integrated intensity". */
  readonly quantity: string;
  readonly isVelocity: boolean;
  readonly unit: string;
  readonly title: string;
  readonly polarization: string;
  /** The channel, if the map is one plane of its cube. */
  readonly channel?: number;
}

/** A two-dimensional map made from a cube. */
export class SkyMap {
  /** The unit of the values, such as `K km/s`. */
  readonly unit: string;
  /** What the map shows, with its range of velocities, their frame and their definition. */
  readonly title: string;
  /** The intensity scale, such as `Ta`, `Ta*` or `Jy`; only `K` if that is not known, and empty in a map of velocities. */
  readonly scale: string;

  /** @internal */
  constructor(
    /** Line by line from the south, each from east to west. */
    readonly values: Float32Array,
    /** @internal */
    readonly labels: MapLabels,
    /** @internal */
    readonly cube: CubeDescription,
    /** @internal */
    readonly cubeFile: string,
  ) {
    this.unit = labels.unit;
    this.title = labels.title;
    this.scale = labels.isVelocity ? "" : scaleLabel(cube);
  }

  /** A view of the values: `pixels.get(x, y)`. */
  get pixels(): NdArray<Float32Array> {
    const [nx, ny] = this.cube.sky.size;
    return ndarray(this.values, [nx, ny], [1, nx]);
  }

  /**
   * The sum over the map in units of the telescope's beam: what it would measure if all were in one point. It is NaN
   * for a map of velocities, and if the beam is not known.
   */
  get flux(): number {
    if (this.labels.isVelocity) return NaN;
    const { sky, telescopeBeamDeg, beamDeg = NaN, ellipticalBeam } = this.cube;
    const sum = this.values.reduce((total, value) => (Number.isNaN(value) ? total : total + value), 0);
    const fwhmSquared = telescopeBeamDeg ? telescopeBeamDeg ** 2 : beamDeg * (ellipticalBeam?.minorDeg ?? beamDeg);
    return (sum * sky.cellDeg[0] * sky.cellDeg[1]) / (GAUSSIAN_AREA_PER_FWHM_SQUARED * fwhmSquared);
  }

  /** Saves the map as a FITS image. */
  write(outfile: string, options: { readonly overwrite?: boolean } = {}): void {
    const file = asFileName("The file", outfile);
    const { overwrite = false } = checkedOptions("write", options, { overwrite: asToggle });
    const { sky, channels, scale, history } = this.cube;
    const { quantity, isVelocity, polarization } = this.labels;
    requireFreeNames([file], overwrite, [this.cubeFile]);
    writeAtomically(file, (descriptor) => {
      const image = new ImageWriter(descriptor, 0, [
        ...imageCards(sky.size),
        ...skyCards(this.cube),
        ["BUNIT", this.unit],
        ["BTYPE", quantity],
        scaleCard(isVelocity ? undefined : scale),
        ["POLARIZ", polarization || undefined],
        ...velocityCards(channels),
        ...historyCards([...history, this.title]),
      ]);
      image.write(this.values);
      image.finish();
    });
  }
}

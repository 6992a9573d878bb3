import ndarray, { type NdArray } from "ndarray";
import { ImageWriter } from "../../fits/write-image";
import { fitsSpecsys } from "../../sky/frame-names";
import { writeAtomically } from "../../support/atomic-file";
import { historyCards, imageCards, skyCards, type CubeDescription } from "./cube-header";
import { requireFreeNames } from "./write-cube";

const GAUSSIAN_AREA_PER_FWHM_SQUARED = Math.PI / (4 * Math.LN2);

/** A two-dimensional map made from a cube. */
export class SkyMap {
  /** @internal */
  constructor(
    /** Row by row from the south, each from east to west. */
    readonly values: Float32Array,
    readonly unit: string,
    readonly title: string,
    /** @internal */
    readonly cube: CubeDescription,
    private readonly cubeFile: string,
  ) {}

  /** A view of the values: `pixels.get(x, y)`. */
  get pixels(): NdArray<Float32Array> {
    const [nx, ny] = this.cube.sky.size;
    return ndarray(this.values, [nx, ny], [1, nx]);
  }

  /** The sum over the map in units of the telescope's beam: what it would measure if all were in one point. */
  get flux(): number {
    const { sky, telescopeBeamDeg, beamDeg = NaN } = this.cube;
    const sum = this.values.reduce((total, value) => (Number.isNaN(value) ? total : total + value), 0);
    return (
      (sum * sky.cellDeg[0] * sky.cellDeg[1]) / (GAUSSIAN_AREA_PER_FWHM_SQUARED * (telescopeBeamDeg ?? beamDeg) ** 2)
    );
  }

  write(file: string, { overwrite = false } = {}): void {
    const { sky, channels, history } = this.cube;
    requireFreeNames([file], overwrite, [this.cubeFile]);
    writeAtomically(file, (descriptor) => {
      const image = new ImageWriter(descriptor, 0, [
        ...imageCards(sky.size),
        ...skyCards(this.cube),
        ["BUNIT", this.unit],
        ["SPECSYS", fitsSpecsys(channels.frame)],
        ["RESTFRQ", channels.restHz > 0 ? { real: channels.restHz } : undefined],
        ...historyCards([...history, this.title]),
      ]);
      image.write(this.values);
      image.finish();
    });
  }
}

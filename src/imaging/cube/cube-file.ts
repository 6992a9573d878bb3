import { openBytes, type ByteSource } from "../../fits/byte-source";
import { listHdus, type Hdu } from "../../fits/hdu-list";
import { asFileName, asReporter, asText, type Checks } from "../../support/arguments";
import { withCleanup } from "../../support/cleanup";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import type { CubeDescription } from "./cube-header";
import { stokesName } from "../rows/polarization-axis";
import { readCubeHeader } from "./read-cube-header";

/** What every function that reads a cube takes. */
export interface CubeReadingOptions {
  /** The polarization, such as `'XX'`, if the cube has several; by default the first. */
  readonly stokes?: string;
  /** Takes the warnings. */
  readonly reporter?: Reporter;
}

export const CUBE_READING_CHECKS: Checks<CubeReadingOptions> = { stokes: asText, reporter: asReporter };

/** A FITS cube on disk, read a plane at a time. */
export class CubeFile {
  readonly description: CubeDescription;
  readonly hdus: readonly Hdu[];
  readonly pixelCount: number;
  private readonly bytes: ByteSource;

  constructor(readonly file: string) {
    this.bytes = openBytes(file);
    this.hdus = withCleanup(
      () => this.close(),
      () => listHdus(this.bytes).hdus,
    );
    this.description = readCubeHeader(file, this.hdus[0].header);
    if (this.hdus.some(({ dataOffset, dataBytes }) => dataOffset + dataBytes > this.bytes.size)) {
      throw new UserError(`${file} is cut short.`, "Make or fetch it again.");
    }
    this.pixelCount = this.description.sky.size[0] * this.description.sky.size[1];
  }

  /** Fills `into` with an HDU's pixels, from the one numbered `first`. */
  read(into: Float32Array, first: number, hdu = this.hdus[0]): Float32Array {
    const bytes = Buffer.from(into.buffer, into.byteOffset, into.byteLength);
    this.bytes.read(bytes, hdu.dataOffset + 4 * first);
    bytes.swap32();
    return into;
  }

  plane(index: number, into: Float32Array = new Float32Array(this.pixelCount)): Float32Array {
    return this.read(into, index * this.pixelCount);
  }

  /** A polarization's name, and the plane of its channel 0. Without a name it is the cube's first. */
  polarization(stokes: string | undefined): { name: string; firstPlane: number } {
    const names = this.description.stokesCodes.map(stokesName);
    const index = stokes ? names.indexOf(stokes.toUpperCase()) : 0;
    if (index < 0)
      throw new UserError(`${this.file} has no polarization ${stokes}.`, `Choose ${names.join(" or ") || "none"}.`);
    return { name: names[index], firstPlane: index * this.description.channels.count };
  }

  close(): void {
    this.bytes.close();
  }
}

export function withCube<T>(file: string, use: (cube: CubeFile) => T): T {
  const cube = new CubeFile(asFileName("The cube", file));
  return withCleanup(
    () => cube.close(),
    () => use(cube),
  );
}

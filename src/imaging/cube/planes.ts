import fs from "node:fs";
import path from "node:path";
import { withDescriptor } from "../../support/disk/atomic-file";
import { explainingFileErrors } from "../../support/file-errors";

/** A cube before masking, plane by plane: one channel of one polarization. An array is good only until the next call. */
export interface Planes {
  readonly count: number;
  values(index: number): Float32Array;
  weights(index: number): Float32Array;
}

/** A run of consecutive planes that is gridded in one pass, in memory that all threads can write. */
export interface Slab {
  readonly values: Float32Array;
  readonly weights: Float32Array;
}

export interface PlaneStore extends Planes {
  /** Has `fill` grid some planes, and keeps them. */
  put(firstPlane: number, planeCount: number, fill: (slab: Slab) => void): void;
}

export function sameBytes(a: Float32Array, b: Float32Array): boolean {
  const bytesOf = (plane: Float32Array) => new Uint8Array(plane.buffer, plane.byteOffset, plane.byteLength);
  return Buffer.compare(bytesOf(a), bytesOf(b)) === 0;
}

const sharedFloats = (count: number) => new Float32Array(new SharedArrayBuffer(4 * count));

export function planesInMemory(count: number, pixels: number): PlaneStore {
  const [values, weights] = [sharedFloats(count * pixels), sharedFloats(count * pixels)];
  const part = (cube: Float32Array, first: number, length = 1) =>
    cube.subarray(first * pixels, (first + length) * pixels);
  return {
    count,
    values: (index) => part(values, index),
    weights: (index) => part(weights, index),
    put: (first, length, fill) => fill({ values: part(values, first, length), weights: part(weights, first, length) }),
  };
}

/** Holds one slab in memory and the rest in a scratch file beside `outfile`, which has no name and so cannot be left behind. */
export function withPlanesOnDisk<T>(
  outfile: string,
  count: number,
  pixels: number,
  slabPlanes: number,
  use: (store: PlaneStore) => T,
): T {
  const scratchFile = path.join(path.dirname(outfile), `.${path.basename(outfile)}.${process.pid}.slabs`);
  return explainingFileErrors("write", outfile, () =>
    withDescriptor(fs.openSync(scratchFile, "w+"), (descriptor) => {
      fs.rmSync(scratchFile);
      const slab = planesInMemory(slabPlanes, pixels);
      const offsetOf = (index: number, half: 0 | 1) => 4 * pixels * (half * count + index);
      const read = (into: Float32Array, offset: number) => {
        fs.readSync(descriptor, into, 0, into.byteLength, offset);
        return into;
      };
      const write = (plane: Float32Array, offset: number) => {
        for (let done = 0; done < plane.byteLength;)
          done += fs.writeSync(descriptor, plane, done, plane.byteLength - done, offset + done);
      };
      return use({
        count,
        values: (index) => read(slab.values(0), offsetOf(index, 0)),
        weights: (index) => read(slab.weights(0), offsetOf(index, 1)),
        put(first, length, fill) {
          slab.put(0, length, fill);
          for (let i = 0; i < length; i++) {
            write(slab.values(i), offsetOf(first + i, 0));
            write(slab.weights(i), offsetOf(first + i, 1));
          }
        },
      });
    }),
  );
}

import { Kernel } from "./kernel";

/** Described in assembly/gridding.kernel.ts. Arrays are passed by address. */
interface GriddingFunctions {
  swapAndCheck(samples: number, count: number): number;
  interpolateLinearly(
    samples: number,
    sampleCount: number,
    firstHz: number,
    intervalHz: number,
    centres: number,
    values: number,
    channel: number,
    count: number,
  ): number;
  addTerms(terms: number, termCount: number, member: 0 | 4, sums: number, count: number): void;
  addClippedTerms(terms: number, termCount: number, valueSums: number, weightSums: number, count: number): void;
  takeMeans(
    valueSums: number,
    weightSums: number,
    evenWeight: number,
    means: number,
    weights: number,
    count: number,
  ): void;
  transpose(from: number, to: number, rows: number, columns: number): void;
}

export type GriddingKernels = Kernel<GriddingFunctions>;

export function griddingKernels(expectedBytes: number): GriddingKernels {
  return new Kernel("gridding", { expectedBytes });
}

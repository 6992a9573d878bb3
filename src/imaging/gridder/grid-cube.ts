import { griddingKernels } from "../../numeric/gridding-kernels";
import { freeAddressSpaceBytes } from "../../support/address-space";
import type { Reporter } from "../../support/reporter";
import { threadCount } from "../../support/threads";
import { UserError } from "../../support/user-error";
import { threadBytesPerChannel, threadFixedBytes } from "./band-gridder";
import { channelGrid } from "../plan/cube-channels";
import { planeCount, type CubeDescription } from "../cube/cube-header";
import { windowSize } from "./grid-job";
import { packRows } from "./grid-rows";
import type { PlacedRow } from "../plan/place-rows";
import { gridSlab } from "./grid-threads";
import type { GridKernel } from "../plan/kernel";
import { DEFAULT_MEMORY_MB, type ImagingOptions } from "../options";
import { planesInMemory, withPlanesOnDisk, type PlaneStore, type Planes } from "../cube/planes";

const MB = 2 ** 20;
/** Within what WebAssembly and typed arrays can address. */
const MAX_BLOCK_BYTES = 1800 * MB;
const LONGEST_USUAL_ROW_BYTES = 2 * MB;
/** Starting a thread costs about as much as gridding this many samples. */
const SAMPLES_PER_THREAD = 4e6;

export interface GridPlan {
  readonly cube: CubeDescription;
  readonly kernel: GridKernel;
  /** For each polarization, the rows that reach the map, in order of y. */
  readonly rows: readonly (readonly PlacedRow[])[];
}

/** The most channels per slab and the most threads that the memory budget allows. */
function divideWork({ cube, kernel }: GridPlan, ys: readonly Float64Array[], wantedThreads: number, memoryMb: number) {
  const [nx, ny] = cube.sky.size;
  const windowRows = Math.max(...ys.map((y) => windowSize(y, kernel.reachPixels[1], ny)));
  const perThread = threadBytesPerChannel(windowRows, nx);
  const fixedPerThread = threadFixedBytes(windowRows);
  const budgetBytes = memoryMb * MB;
  const fewestChannels = 4;
  const leastSlabBytes = fewestChannels * 8 * nx * ny;
  const leastThreadBytes = fewestChannels * perThread + fixedPerThread;
  const threads = Math.min(wantedThreads, Math.floor((budgetBytes - leastSlabBytes) / leastThreadBytes));
  if (threads < 1) {
    const neededMb = Math.ceil((leastSlabBytes + leastThreadBytes) / MB);
    throw new UserError(
      `A map of ${nx} x ${ny} pixels cannot be made in ${memoryMb} MB.`,
      `Set memorymb to at least ${neededMb}.${freeAddressSpaceBytes() < Infinity ? " ulimit -v must leave twice that free." : ""}`,
    );
  }
  const channelsIn = (bytes: number, bytesPerChannel: number) =>
    fewestChannels * Math.floor(bytes / bytesPerChannel / fewestChannels);
  const spareBytes = budgetBytes - threads * fixedPerThread;
  const addressable = channelsIn(MAX_BLOCK_BYTES, Math.max(perThread, 4 * nx * ny));
  const slabChannels = Math.min(
    cube.channels.count,
    addressable,
    channelsIn(spareBytes, 8 * nx * ny + threads * perThread),
  );
  const cubeBytes = 8 * nx * ny * planeCount(cube);
  return {
    threads,
    slabChannels,
    threadBytes: fixedPerThread + (slabChannels + fewestChannels) * perThread + LONGEST_USUAL_ROW_BYTES,
    fitsInMemory: cubeBytes <= 2 * MAX_BLOCK_BYTES && cubeBytes + slabChannels * threads * perThread <= spareBytes,
  };
}

/** Grids the cube slab by slab within the memory budget, and hands its planes to `use`. */
export function withGriddedPlanes<T>(
  plan: GridPlan,
  options: ImagingOptions,
  reporter: Reporter,
  use: (planes: Planes) => T,
): T {
  const { cube, kernel } = plan;
  const { size } = cube.sky;
  const packed = plan.rows.map(packRows);
  const worthwhile = Math.ceil(
    (plan.rows.reduce((count, rows) => count + rows.length, 0) * cube.channels.count) / SAMPLES_PER_THREAD,
  );
  const onlyThisThreadCanRead = packed.some((rows) => rows.file.includes(-1));
  const wantedThreads = onlyThisThreadCanRead
    ? 1
    : Math.min(size[1], threadCount(options.threads), options.threads ?? worthwhile);
  const { threads, slabChannels, threadBytes, fitsInMemory } = divideWork(
    plan,
    packed.map(({ y }) => y),
    wantedThreads,
    Math.min(options.memorymb ?? DEFAULT_MEMORY_MB, Math.floor(freeAddressSpaceBytes() / 2 / MB)),
  );

  function fill(store: PlaneStore): T {
    const kernels = griddingKernels(threadBytes);
    packed.forEach((rows, polarization) => {
      const readWholeRow = (index: number, into: Uint8Array) => {
        const { source, record } = plan.rows[polarization][index].row;
        source.readBigEndian(record, into);
      };
      for (let first = 0; first < cube.channels.count; first += slabChannels) {
        const count = Math.min(slabChannels, cube.channels.count - first);
        const firstPlane = polarization * cube.channels.count + first;
        const job = {
          rows,
          size,
          kernel,
          channels: channelGrid(cube.channels, first, count),
          interpolation: options.interpolation ?? "linear",
          clipsExtremes: options.clipminmax ?? false,
          takenLines: new Int32Array(new SharedArrayBuffer(4 * size[1])),
          threadBytes,
          counters: new Int32Array(new SharedArrayBuffer(8)),
        };
        const onProgress = (lines: number) =>
          reporter.progress("Gridding", firstPlane * size[1] + lines * count, store.count * size[1]);
        store.put(firstPlane, count, (slab) =>
          gridSlab({ ...job, ...slab }, threads, kernels, readWholeRow, onProgress),
        );
      }
    });
    return use(store);
  }
  const pixels = size[0] * size[1];
  return fitsInMemory
    ? fill(planesInMemory(planeCount(cube), pixels))
    : withPlanesOnDisk(options.outfile, planeCount(cube), pixels, slabChannels, fill);
}

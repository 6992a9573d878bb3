import fs from "node:fs";

const readSync = fs.readSync;
const nothing = new Int32Array(new SharedArrayBuffer(4));

export const sleep = (ms) => Atomics.wait(nothing, 0, 0, ms);

/** Lists this thread's reads of one file while `work` runs, and makes each of them wait. Other threads are not slowed. */
export function watchingReads(file, work, { waitMs = 0 } = {}) {
  const { ino } = fs.statSync(file);
  const reads = [];
  const spy = jest.spyOn(fs, "readSync").mockImplementation((descriptor, into, offset, length, position) => {
    if (fs.fstatSync(descriptor).ino === ino) {
      reads.push({ position, length });
      if (waitMs > 0) sleep(waitMs);
    }
    return readSync(descriptor, into, offset ?? 0, length ?? into.byteLength, position ?? null);
  });
  try {
    return { result: work(), reads };
  } finally {
    spy.mockRestore();
  }
}

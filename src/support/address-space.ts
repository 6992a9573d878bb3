// Clusters limit a process's address space with `ulimit -v`. It counts memory that is only reserved, as V8 does freely.
import fs from "node:fs";
import { errorCode } from "./file-errors";
import { UserError } from "./user-error";

/** A thread's stack, code range, allocator arena, heap and first kernel memory, with room for them to grow. */
const THREAD_BYTES = 512 * 2 ** 20;
const OUT_OF_MEMORY_CODES = ["ENOMEM", "ERR_MEMORY_ALLOCATION_FAILED", "ERR_WORKER_OUT_OF_MEMORY", "Z_MEM_ERROR"];

/** The number that follows a label in a file of /proc/self. NaN for "unlimited", and on systems other than Linux. */
function processFigure(file: string, label: string): number {
  try {
    return parseInt(fs.readFileSync(`/proc/self/${file}`, "latin1").split(label)[1]);
  } catch {
    return NaN;
  }
}

/** Infinity where there is no limit. */
export function addressSpaceLimitBytes(): number {
  return processFigure("limits", "Max address space") || Infinity;
}

/** Infinity where there is no limit. */
export function freeAddressSpaceBytes(): number {
  const limitBytes = addressSpaceLimitBytes();
  return limitBytes === Infinity ? limitBytes : limitBytes - 1024 * (processFigure("status", "VmSize:") || 0);
}

/**
 * How many threads, this one included, fit in half of the free address space. V8 ends the whole process if a
 * thread finds no room, so this is asked first.
 */
export function affordableThreads(): number {
  return 1 + Math.max(0, Math.floor(freeAddressSpaceBytes() / 2 / THREAD_BYTES));
}

/** The system refused memory. It is never the fault of the file that was being read. */
export class OutOfMemory extends UserError {
  constructor(cause: unknown, remedy = "Work on less data at a time, or allow gbt more memory.") {
    const limitBytes = addressSpaceLimitBytes();
    const limit = limitBytes === Infinity ? "" : ` within the ${(limitBytes / 1e9).toFixed(1)} GB of ulimit -v`;
    super(`There is not enough memory${limit}.`, remedy, { cause });
  }
}

/** Whether it is an OutOfMemory, or one of the errors by which Node says the same. */
export function isOutOfMemory(error: unknown): boolean {
  if (error instanceof OutOfMemory || OUT_OF_MEMORY_CODES.includes(errorCode(error) ?? "")) return true;
  return /^RangeError: .*(allocation failed|could not allocate|out of memory)/i.test(errorHeading(error));
}

function errorHeading(error: unknown): string {
  const { name, message } = Object(error) as Partial<Error>;
  return typeof message === "string" ? `${name}: ${message}` : "";
}

import { readFileSync } from "node:fs";
import { OutOfMemory, addressSpaceLimitBytes } from "../support/address-space";
import { withCleanup } from "../support/cleanup";
import { builtFile } from "../support/paths";
import { UserError } from "../support/user-error";

// Node has WebAssembly, but TypeScript declares it only among the browser's types.
interface Memory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}
type Exports = Record<string, (...numbers: number[]) => unknown>;
declare const WebAssembly: {
  Memory: new (limits: { initial: number; maximum: number }) => Memory;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Exports };
};

const PAGE_BYTES = 65536;
const CACHE_LINE_BYTES = 64;
const MAX_BYTES = 2 ** 31;
/** Under `ulimit -v` a memory reserves only this much at first, and moves when it needs more. */
const FRUGAL_BYTES = 32 * 2 ** 20;

/** Node reserves 10 GB around each memory, to catch stray addresses, unless it is started with this flag. */
const FRUGAL_FLAG = "--disable-wasm-trap-handler";

function reserveMemory(initialBytes: number, maximumBytes: number): Memory {
  try {
    return new WebAssembly.Memory({ initial: initialBytes / PAGE_BYTES, maximum: maximumBytes / PAGE_BYTES });
  } catch (cause) {
    const hasFlag = [...process.execArgv, process.env.NODE_OPTIONS].join().includes(FRUGAL_FLAG);
    if (hasFlag || initialBytes > PAGE_BYTES || addressSpaceLimitBytes() === Infinity) throw new OutOfMemory(cause);
    throw new OutOfMemory(
      cause,
      `Node reserves 10 GB for WebAssembly. Set NODE_OPTIONS=${FRUGAL_FLAG} (Node 20.15 or later), or lift the limit.`,
    );
  }
}

/**
 * The functions of `assembly/NAME.kernel.ts`, with a memory of their own that is handed out like a stack, so that
 * a loop reuses the same few buffers. Addresses stay valid as the memory grows; views do not, so never keep one.
 */
export class Kernel<Functions> {
  readonly run: Functions;
  private reservedBytes = addressSpaceLimitBytes() === Infinity ? MAX_BYTES : FRUGAL_BYTES;
  private memory = reserveMemory(PAGE_BYTES, this.reservedBytes);
  private readonly module: object;
  private exports: Exports;
  /** All of the memory. It is replaced when that grows. */
  heap = new Uint8Array(this.memory.buffer);
  /** The first page is left to the module's own constants. */
  private top = PAGE_BYTES;
  private isInScope = false;

  constructor(name: string) {
    this.module = new WebAssembly.Module(readFileSync(builtFile(`wasm/${name}.wasm`)));
    this.exports = this.functionsOn(this.memory);
    this.run = (this.reservedBytes === MAX_BYTES ? this.exports : this.followingMoves()) as Functions;
  }

  /** The address of a block that holds whatever was there before. It lasts until the enclosing `scope` ends. */
  allocate(byteCount: number): number {
    const address = this.top;
    const end = address + Math.ceil(byteCount / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
    if (!(end <= MAX_BYTES)) throw new UserError("This needs over 2 GB of working memory.", "Use fewer channels.");
    if (end > this.heap.length) this.grow(end);
    this.top = end;
    return address;
  }

  /** Frees what `work` allocates. */
  scope<T>(work: () => T): T {
    const { top } = this;
    if (!this.isInScope) return this.outermostScope(work);
    try {
      return work();
    } finally {
      this.top = top;
    }
  }

  bytes(address: number, count: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, address, count);
  }

  int32(address: number, count: number): Int32Array {
    return new Int32Array(this.memory.buffer, address, count);
  }

  float32(address: number, count: number): Float32Array {
    return new Float32Array(this.memory.buffer, address, count);
  }

  float64(address: number, count: number): Float64Array {
    return new Float64Array(this.memory.buffer, address, count);
  }

  /** After Ctrl-C it frees everything, so the inner scopes, which are many, need no clean-up of their own. */
  private outermostScope<T>(work: () => T): T {
    const { top } = this;
    const release = () => Object.assign(this, { top, isInScope: false });
    return withCleanup(release, () => {
      this.isInScope = true;
      return work();
    });
  }

  private functionsOn(memory: Memory): Exports {
    return new WebAssembly.Instance(this.module, { env: { memory } }).exports;
  }

  /** Functions that a caller may hold on to, because they work on the memory wherever it is by then. */
  private followingMoves(): Exports {
    const follow =
      (name: string) =>
      (...numbers: number[]) =>
        this.exports[name](...numbers);
    return Object.fromEntries(Object.keys(this.exports).map((name) => [name, follow(name)]));
  }

  private grow(byteCount: number): void {
    const neededBytes = Math.ceil(byteCount / PAGE_BYTES) * PAGE_BYTES;
    if (neededBytes > this.reservedBytes) this.move(neededBytes);
    const missingBytes = neededBytes - this.memory.buffer.byteLength;
    try {
      if (missingBytes > 0) this.memory.grow(missingBytes / PAGE_BYTES);
    } catch (cause) {
      throw new OutOfMemory(cause);
    }
    this.heap = new Uint8Array(this.memory.buffer);
  }

  private move(neededBytes: number): void {
    const reservedBytes = Math.min(2 * neededBytes, MAX_BYTES);
    const memory = reserveMemory(neededBytes, reservedBytes);
    const exports = this.functionsOn(memory);
    new Uint8Array(memory.buffer).set(new Uint8Array(this.memory.buffer));
    Object.assign(this, { memory, exports, reservedBytes, heap: new Uint8Array(memory.buffer) });
  }
}

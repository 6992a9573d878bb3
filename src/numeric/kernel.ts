import { readFileSync } from "node:fs";
import { OutOfMemory, addressSpaceLimitBytes } from "../support/address-space";
import { withCleanup } from "../support/cleanup";
import { builtFile } from "../support/paths";
import { UserError } from "../support/user-error";

// Node has WebAssembly, but TypeScript declares it only among the browser's types.
interface Memory {
  readonly buffer: ArrayBufferLike;
  grow(pages: number): number;
}
type Exports = Record<string, (...numbers: number[]) => unknown>;
declare const WebAssembly: {
  Memory: new (limits: { initial: number; maximum: number; shared: boolean }) => Memory;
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

function reserveMemory(initialBytes: number, maximumBytes: number, shared: boolean): Memory {
  try {
    return new WebAssembly.Memory({ initial: initialBytes / PAGE_BYTES, maximum: maximumBytes / PAGE_BYTES, shared });
  } catch (cause) {
    const hasFlag = [...process.execArgv, process.env.NODE_OPTIONS].join().includes(FRUGAL_FLAG);
    if (hasFlag || addressSpaceLimitBytes() === Infinity) throw new OutOfMemory(cause);
    throw new OutOfMemory(
      cause,
      `Node reserves 10 GB for WebAssembly. Set NODE_OPTIONS=${FRUGAL_FLAG} (Node 20.15 or later), or lift the limit.`,
    );
  }
}

/** What another thread needs in order to run a kernel in the same memory. */
export interface KernelShare {
  readonly module: object;
  readonly memory: Memory;
  /** Where that thread's own stack starts. It must not outgrow the room that it was given. */
  readonly stackAddress: number;
}

interface KernelRoom {
  /** For a kernel that is built for shared memory: how much to leave at COMMON_ADDRESS for other threads to work in. */
  readonly commonBytes?: number;
  /**
   * How much the stack is likely to need. Pages that are never touched cost nothing, whereas growing an unshared memory
   * detaches its buffer, and from then on V8 runs every loop over a typed array in this thread at about half the speed.
   */
  readonly expectedBytes?: number;
}

const wholePages = (byteCount: number) => Math.ceil(byteCount / PAGE_BYTES) * PAGE_BYTES;

/** The first page is left to the module's own constants. */
export const COMMON_ADDRESS = PAGE_BYTES;

/**
 * The functions of `assembly/NAME.kernel.ts`, with a memory of their own that is handed out like a stack, so that
 * a loop reuses the same few buffers. Addresses stay valid as the memory grows; views do not, so never keep one.
 */
export class Kernel<Functions> {
  readonly run: Functions;
  /** All of the memory. It is replaced when that grows. */
  heap: Uint8Array;
  /** How many blocks of the common area are in use in the scopes that are open. Whoever hands one out counts it. */
  loanCount = 0;
  private reservedBytes = MAX_BYTES;
  private memory: Memory;
  private readonly module: object;
  private exports: Exports;
  private top: number;
  private isInScope = false;

  private readonly commonBytes: number;

  constructor(origin: string | KernelShare, { commonBytes = 0, expectedBytes = 0 }: KernelRoom = {}) {
    this.commonBytes = commonBytes;
    if (typeof origin === "string") {
      const initialBytes = Math.min(MAX_BYTES, wholePages(COMMON_ADDRESS + commonBytes + expectedBytes));
      if (addressSpaceLimitBytes() < Infinity) this.reservedBytes = Math.min(MAX_BYTES, initialBytes + FRUGAL_BYTES);
      this.memory = reserveMemory(initialBytes, this.reservedBytes, commonBytes > 0);
      this.module = new WebAssembly.Module(readFileSync(builtFile(`wasm/${origin}.wasm`)));
      this.top = COMMON_ADDRESS + commonBytes;
    } else {
      ({ memory: this.memory, module: this.module, stackAddress: this.top } = origin);
    }
    this.heap = new Uint8Array(this.memory.buffer);
    this.exports = this.functionsOn(this.memory);
    this.run = (this.reservedBytes === MAX_BYTES ? this.exports : this.followingMoves()) as Functions;
  }

  /** It holds until the memory moves, which `isSharedBy` tells. */
  share(stackAddress: number): KernelShare {
    return { module: this.module, memory: this.memory, stackAddress };
  }

  isSharedBy({ memory }: KernelShare): boolean {
    return memory === this.memory;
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
    const { top, loanCount } = this;
    if (!this.isInScope) return this.outermostScope(work);
    try {
      return work();
    } finally {
      this.top = top;
      this.loanCount = loanCount;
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
    const release = () => Object.assign(this, { top, loanCount: 0, isInScope: false });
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
    const neededBytes = wholePages(byteCount);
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
    const memory = reserveMemory(neededBytes, reservedBytes, this.commonBytes > 0);
    const exports = this.functionsOn(memory);
    new Uint8Array(memory.buffer).set(new Uint8Array(this.memory.buffer));
    Object.assign(this, { memory, exports, reservedBytes, heap: new Uint8Array(memory.buffer) });
  }
}

import fs from "node:fs";
import { asBigEndian, type ValueRange } from "../numeric/words";
import { encodeHeader, paddedLength, type Card } from "./write-header";

const CHUNK_FLOATS = 2 ** 16;

/** Streams the float32 pixels of one image HDU into a file, at a given place. */
export class ImageWriter {
  private readonly writtenRange: ValueRange = { lowest: Infinity, highest: -Infinity };
  private readonly chunk = new Float32Array(CHUNK_FLOATS);
  private held = 0;
  private position: number;

  /** `cards` fixes the header's length; `finish` may still change the values in it. */
  constructor(
    private readonly descriptor: number,
    private readonly headerOffset: number,
    private readonly cards: readonly Card[],
  ) {
    this.position = headerOffset + encodeHeader(cards).length;
  }

  write(pixels: Float32Array): void {
    for (let done = 0; done < pixels.length;) {
      const count = Math.min(pixels.length - done, CHUNK_FLOATS - this.held);
      this.chunk.set(pixels.subarray(done, done + count), this.held);
      this.held += count;
      done += count;
      if (this.held === CHUNK_FLOATS) this.flush();
    }
  }

  /** The least and the greatest of the pixels so far. They are infinite if all were blank. */
  range(): ValueRange {
    this.flush();
    return this.writtenRange;
  }

  finish(cards = this.cards): void {
    this.flush();
    this.put(Buffer.alloc(paddedLength(this.position) - this.position), this.position);
    this.put(encodeHeader(cards), this.headerOffset);
  }

  private flush(): void {
    asBigEndian(this.chunk.subarray(0, this.held), this.writtenRange, (bytes) => {
      this.put(bytes, this.position);
      this.position += bytes.length;
    });
    this.held = 0;
  }

  private put(bytes: Uint8Array, offset: number): void {
    for (let done = 0; done < bytes.length;)
      done += fs.writeSync(this.descriptor, bytes, done, bytes.length - done, offset + done);
  }
}

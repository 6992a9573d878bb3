// The two pipes to Python. A message is a JSON object followed by the bytes of its arrays, and starts with their lengths.
import fs from "node:fs";
import { promisify } from "node:util";
import { errorCode } from "../support/file-errors";

/** A 32-bit length for the JSON and a 64-bit one for the bytes, little-endian. */
const PREFIX_BYTES = 12;
const MAX_TRANSFER_BYTES = 2 ** 30;

const read = promisify(fs.read);

export interface Message<Fields> {
  readonly fields: Fields;
  readonly bytes: Buffer;
}

/** Python has closed its end of a pipe. */
export class ChannelClosed extends Error {}

export class Channel {
  constructor(
    private readonly input: number,
    private readonly output: number,
  ) {}

  /** A short message goes in one write, which Ctrl-C cannot cut. Long ones are sent only when no command is running. */
  send(fields: object, arrays: readonly Uint8Array[] = []): void {
    const json = Buffer.from(JSON.stringify(fields));
    const prefix = Buffer.alloc(PREFIX_BYTES);
    prefix.writeUInt32LE(json.length, 0);
    prefix.writeBigUInt64LE(BigInt(arrays.reduce((total, array) => total + array.length, 0)), 4);
    try {
      for (const piece of [Buffer.concat([prefix, json]), ...arrays])
        for (let written = 0; written < piece.length;) written += fs.writeSync(this.output, piece, written);
    } catch (error) {
      throw errorCode(error) === "EPIPE" ? new ChannelClosed() : error;
    }
  }

  /** Lets servers and timers run while it waits. */
  async receive<Fields>(): Promise<Message<Fields>> {
    const prefix = await this.readExactly(PREFIX_BYTES);
    const json = await this.readExactly(prefix.readUInt32LE(0));
    return { fields: JSON.parse(json.toString()), bytes: await this.readExactly(Number(prefix.readBigUInt64LE(4))) };
  }

  private async readExactly(length: number): Promise<Buffer> {
    const buffer = Buffer.alloc(length);
    for (let filled = 0; filled < length;) {
      const { bytesRead } = await read(this.input, buffer, filled, Math.min(length - filled, MAX_TRANSFER_BYTES), null);
      if (bytesRead === 0) throw new ChannelClosed();
      filled += bytesRead;
    }
    return buffer;
  }
}

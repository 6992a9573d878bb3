// XDR (RFC 4506) as IDL uses it, in save files and in files opened with /xdr.
import { decodeText } from "../../support/text/text-encoding";
import { convert } from "../values/convert";
import { BYTE, INT, LONG, UINT, type TypeCode } from "../values/types";
import { productOf, typeOf, type Value } from "../values/values";
import { decodeNumbers, ELEMENT_BYTES, encodeNumbers } from "../values/raw-values";

const paddingAfter = (byteCount: number) => -byteCount & 3;

export class XdrReader {
  /** `take` gives the next bytes, or throws if there are too few. */
  constructor(readonly take: (byteCount: number) => Buffer) {}

  word(): number {
    return this.take(4).readUInt32BE();
  }

  /** A length and that many characters. */
  name(): string {
    const bytes = this.counted();
    const text = bytes.toString();
    return text.includes("\uFFFD") ? decodeText(bytes) : text;
  }

  /** A string value has its length twice, unless it is empty. */
  text(): string {
    return this.word() === 0 ? "" : this.name();
  }

  numbers(type: TypeCode, dims: readonly number[]): Value {
    const count = productOf(dims);
    if (type === INT || type === UINT) return convert(this.numbers(LONG, dims), type);
    // Bytes carry a count, which some versions of IDL leave at 0.
    if (type === BYTE) this.word();
    return decodeNumbers(type, dims, this.padded(count * ELEMENT_BYTES[type]), true);
  }

  private counted(): Buffer {
    return this.padded(this.word());
  }

  private padded(byteCount: number): Buffer {
    return this.take(byteCount + paddingAfter(byteCount)).subarray(0, byteCount);
  }
}

export class XdrWriter {
  private readonly pieces: Buffer[] = [];

  words(...words: number[]): this {
    const bytes = Buffer.allocUnsafe(4 * words.length);
    words.forEach((word, i) => bytes.writeUInt32BE(word >>> 0, 4 * i));
    this.pieces.push(bytes);
    return this;
  }

  name(text: string): this {
    return this.counted(Buffer.from(text));
  }

  text(text: string): this {
    return text === "" ? this.words(0) : this.words(Buffer.byteLength(text)).name(text);
  }

  numbers(value: Value): this {
    const type = typeOf(value);
    const bytes = encodeNumbers(type === INT || type === UINT ? convert(value, LONG) : value, true);
    if (type === BYTE) return this.counted(bytes);
    this.pieces.push(bytes);
    return this;
  }

  bytes(): Buffer {
    return Buffer.concat(this.pieces);
  }

  private counted(bytes: Buffer): this {
    this.words(bytes.length).pieces.push(bytes, Buffer.alloc(paddingAfter(bytes.length)));
    return this;
  }
}

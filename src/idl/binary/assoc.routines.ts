// assoc: a file as an array of records.
import { func, type Call, type Declaration } from "../builtins/builtin";
import { InputOutputError } from "../errors";
import type { OpenFile } from "../system/open-file";
import { AssociatedFile } from "../values/associated-file";
import { convert, toNumber } from "../values/convert";
import { STRING } from "../values/types";
import { copyOf, countOf, describe, typeOf, type Value } from "../values/values";
import { leafOffsets, leavesOf, memoryLayout, packValue, unpackValue } from "../values/raw-values";

class FileRecords extends AssociatedFile {
  private readonly sizes: number[];
  private readonly offsets: number[];
  private readonly recordBytes: number;

  /** Unless they are packed, structures have the padding that they have in memory. */
  constructor(
    private readonly file: () => OpenFile,
    private readonly model: Value,
    private readonly start: number,
    isPacked: boolean,
  ) {
    super(file);
    this.sizes = leavesOf(model).map((leaf) => packValue(leaf, false).length);
    let end = 0;
    const packedOffsets = this.sizes.map((size) => (end += size) - size);
    this.offsets = isPacked ? packedOffsets : leafOffsets(model);
    this.recordBytes = isPacked ? end : memoryLayout(model).bytes * countOf(model);
  }

  readRecord(record: Value): Value {
    const file = this.fileAt(record);
    const bytes = file.read(this.recordBytes);
    let leaf = 0;
    return unpackValue(this.model, () => bytes.subarray(this.offsets[leaf++]), file.options.bigEndian);
  }

  writeRecord(record: Value, value: Value): void {
    const file = this.fileAt(record);
    const pieces = leavesOf(convert(value, typeOf(this.model))).map((leaf) => packValue(leaf, file.options.bigEndian));
    if (String(pieces.map(({ length }) => length)) !== String(this.sizes)) {
      throw new InputOutputError(
        `A record of ${file.path} is ${describe(this.model)}, which this ${describe(value)} does not match.`,
        "Store a value like the one that assoc was given.",
      );
    }
    const bytes = Buffer.alloc(this.recordBytes);
    pieces.forEach((piece, i) => piece.copy(bytes, this.offsets[i]));
    file.write(bytes);
  }

  private fileAt(record: Value): OpenFile {
    const file = this.file();
    file.seek(this.start + Math.trunc(toNumber(record)) * this.recordBytes);
    return file;
  }
}

function associate(call: Call): Value {
  const unit = call.integer(0);
  const file = () => call.runtime.units.get(unit);
  if (file().options.layout !== "plain") throw call.error("it cannot be used with /xdr or /f77_unformatted.");
  if (leavesOf(call.value(1)).some((leaf) => typeOf(leaf) === STRING))
    throw call.error("a record cannot hold strings.", "Use arrays of bytes.");
  return new FileRecords(file, copyOf(call.value(1)), call.integer(2, 0), call.flag("packed"));
}

export const routines = (): Declaration[] => [func("assoc(unit, record, [offset], /packed)", associate)];

// Opening files, moving about in them, and binary transfers.
import fs from "node:fs";
import { isFitsFile } from "../../support/disk/file-start";
import { func, procedure, type Call, type Declaration } from "../builtins/builtin";
import { InputOutputError } from "../errors";
import { asInputOutput, OpenFile, type OpenOptions } from "../system/open-file";
import { requireNotInput } from "../system/output-guard";
import { expandFileName } from "../system/search-path";
import { toNumber } from "../values/convert";
import { LINE_WIDTH } from "../values/default-format";
import { structureOf } from "../values/structures";
import { INT, LONG64 } from "../values/types";
import { countOf, dimsOf, long, scalar, truth, typeOf, type Value } from "../values/values";
import { leavesOf, mapLeaves, packValue, unpackValue } from "../values/raw-values";
import { XdrReader, XdrWriter } from "./xdr";

const fileOf = (call: Call) => call.runtime.units.get(call.integer(0));

function openFile(call: Call, path: string, flags: OpenOptions["flags"]): OpenFile {
  const { workspace } = call.runtime.context;
  const changes = flags !== "r" || call.flag("delete");
  if (changes) requireNotInput(workspace, path);
  const isFits = flags !== "r" && isFitsFile(path);
  const refuseText = () => call.error(`${path} is a FITS file, which text would destroy.`, "Choose another name.");
  if (isFits && (flags === "w+" || call.flag("append"))) throw refuseText();
  if (call.flag("compress") && flags === "r+" && !call.flag("append"))
    throw call.error("a compressed file cannot be updated in place.", "Add /append, or use openr or openw.");
  const swaps = call.flag("swap_endian") || call.flag("swap_if_little_endian");
  return new OpenFile(path, {
    flags,
    append: call.flag("append"),
    compress: call.flag("compress"),
    deleteOnClose: call.flag("delete"),
    bigEndian: swaps,
    layout: call.flag("xdr") ? "xdr" : call.flag("f77_unformatted") ? "f77" : "plain",
    width: call.integer("width", LINE_WIDTH),
    beforeWrite(kind) {
      if (isFits && kind === "text") throw refuseText();
      // It may have become the input since it was opened.
      if (isFits) requireNotInput(workspace, path);
    },
  });
}

function open(call: Call, flags: OpenOptions["flags"]): void {
  const { units, system } = call.runtime;
  const path = expandFileName(call.text(1));
  const unit = call.flag("get_lun") ? units.lend() : call.integer(0);
  try {
    units.open(unit, () => asInputOutput(flags === "r" ? "read" : "write", path, () => openFile(call, path, flags)));
    if (call.flag("get_lun")) call.give(0, () => long(unit));
    call.give("error", () => long(0));
  } catch (error) {
    if (call.flag("get_lun")) units.free(unit);
    if (!(error instanceof InputOutputError) || !call.variable("error")) throw error;
    system.recordError(error.message);
    call.give("error", () => long(-1));
  }
}

/** A Fortran record has its length before and after it. */
function fortranRecordOf(file: OpenFile): (byteCount: number) => Buffer {
  const length = () => (file.options.bigEndian ? file.read(4).readUInt32BE() : file.read(4).readUInt32LE());
  const record = file.read(length());
  if (length() !== record.length)
    throw new InputOutputError(`${file.path} has a damaged Fortran record.`, "Check its byte order and format.");
  let used = 0;
  return (byteCount) => {
    if (used + byteCount <= record.length) return record.subarray(used, (used += byteCount));
    throw new InputOutputError(`The record of ${file.path} has only ${record.length} bytes.`, "Read less from it.");
  };
}

function finishTransfer(call: Call, file: OpenFile, values: readonly Value[]): void {
  file.transferCount = values.reduce((sum, value) => sum + countOf(value), 0);
  call.give("transfer_count", () => long(file.transferCount));
}

function readUnformatted(call: Call): void {
  const file = fileOf(call);
  const { layout, bigEndian } = file.options;
  if (call.args.slice(1).some(({ name }) => name === ""))
    throw call.error("it cannot read into an element, field or expression.", "Read into a variable, then assign.");
  const take = layout === "f77" ? fortranRecordOf(file) : (byteCount: number) => file.read(byteCount);
  const xdr = new XdrReader(take);
  const fromXdr = (leaf: Value) => (typeof leaf === "string" ? xdr.text() : xdr.numbers(typeOf(leaf), dimsOf(leaf)));
  const values = call.values(1).map((model, i) => {
    const value = layout === "xdr" ? mapLeaves(model, fromXdr) : unpackValue(model, take, bigEndian);
    return (call.args[i + 1].value = value);
  });
  finishTransfer(call, file, values);
}

function writeUnformatted(call: Call): void {
  const values = call.values(1);
  if (call.integer(0) === -1)
    return call.runtime.console.write(values.map((value) => packValue(value, false)).join(""));
  const file = fileOf(call);
  const { layout, bigEndian } = file.options;
  if (layout === "xdr") {
    const xdr = new XdrWriter();
    for (const leaf of values.flatMap(leavesOf)) void (typeof leaf === "string" ? xdr.text(leaf) : xdr.numbers(leaf));
    file.write(xdr.bytes());
  } else {
    const bytes = Buffer.concat(values.map((value) => packValue(value, bigEndian)));
    const length = packValue(long(bytes.length), bigEndian);
    file.write(layout === "f77" ? Buffer.concat([length, bytes, length]) : bytes);
  }
  finishTransfer(call, file, values);
}

function fileStatus(call: Call): Value {
  const unit = call.integer(0);
  const file = call.runtime.units.find(unit);
  const isStandard = unit <= 0 && unit >= -2;
  const stat = file && fs.statSync(file.path, { throwIfNoEntry: false });
  const isTerminal = truth(isStandard && call.runtime.console.interactive);
  const count = (value = 0) => scalar(LONG64, value);
  return structureOf([
    ["unit", long(unit)],
    ["name", file?.path ?? (isStandard ? ["<stdin>", "<stdout>", "<stderr>"][-unit] : "")],
    ["open", truth(file !== undefined || isStandard)],
    ["isatty", isTerminal],
    ["isagui", truth(false)],
    ["interactive", isTerminal],
    ["xdr", truth(file?.options.layout === "xdr")],
    ["compress", truth(file?.options.compress === true)],
    ["read", truth(file !== undefined || unit === 0)],
    ["write", truth(file ? file.options.flags !== "r" : isStandard && unit < 0)],
    ["atime", count(stat && stat.atimeMs / 1000)],
    ["ctime", count(stat && stat.ctimeMs / 1000)],
    ["mtime", count(stat && stat.mtimeMs / 1000)],
    ["transfer_count", count(file?.transferCount)],
    ["cur_ptr", count(file?.position)],
    ["size", count(stat?.size)],
    ["rec_len", long(0)],
  ]);
}

/** `skip_lun`, and `copy_lun` if there is a target. */
function advance(call: Call, amount: number, target?: OpenFile): void {
  const file = fileOf(call);
  const toEnd = call.flag("eof");
  if (!toEnd && !call.has(amount)) throw call.error("say how much, or add /eof.");
  const limit = call.integer(amount, Infinity);
  let moved = 0;
  if (call.flag("lines")) {
    for (; moved < limit && !(toEnd && file.isAtEnd); moved++) {
      const line = file.readLine();
      target?.writeText(`${line}\n`);
    }
  } else {
    moved = Math.max(toEnd ? Math.min(limit, file.size - file.position) : limit, 0);
    const bytes = file.read(moved);
    target?.write(bytes);
  }
  call.give("transfer_count", () => long(moved));
}

// /more, /stdio, /binary and bufsize= only tune paging and buffering.
const OPEN_KEYWORDS = `/get_lun, /append, /compress, /delete, /xdr, /f77_unformatted, /swap_endian, /swap_if_big_endian,
  /swap_if_little_endian, width=, error=, /more, /stdio, /binary, bufsize=`.replace(/\s+/g, " ");

export const routines = (): Declaration[] => [
  procedure(`openr, unit, file, ${OPEN_KEYWORDS}`, (call) => open(call, "r")),
  procedure(`openw, unit, file, ${OPEN_KEYWORDS}`, (call) => open(call, "w+")),
  procedure(`openu, unit, file, ${OPEN_KEYWORDS}`, (call) => open(call, "r+")),
  procedure("readu, unit, variable, ..., transfer_count=", readUnformatted),
  procedure("writeu, unit, value, ..., transfer_count=", writeUnformatted),
  func("fstat(unit)", fileStatus),
  func("eof(unit)", (call) => scalar(INT, +fileOf(call).isAtEnd)),
  procedure("point_lun, unit, position", (call) => {
    const unit = call.integer(0);
    if (unit > 0) return fileOf(call).seek(call.integer(1));
    const { position } = call.runtime.units.get(-unit);
    call.give(1, () => (position < 2 ** 31 ? long(position) : scalar(LONG64, position)));
  }),
  procedure("skip_lun, unit, [count], /eof, /lines, transfer_count=", (call) => advance(call, 1)),
  procedure("copy_lun, from, to, [count], /eof, /lines, transfer_count=", (call) =>
    advance(call, 2, call.runtime.units.get(call.integer(1))),
  ),
  procedure("truncate_lun, unit, ...", (call) =>
    call.values().forEach((unit) => call.runtime.units.get(toNumber(unit)).truncate()),
  ),
];

import fs from "node:fs";
import type { Card } from "../../fits/write-header";
import type { Container } from "../../spectrum/container";
import { originOrGap } from "../../spectrum/origins/origin";
import { asToggle, asWord, checkedOptions } from "../../support/arguments";
import { startTemporaryFile } from "../../support/disk/atomic-file";
import { withCleanup } from "../../support/cleanup";
import { explainingFileErrors } from "../../support/file-errors";
import { withFileLock } from "../../support/disk/file-lock";
import { expandHome } from "../../support/paths";
import { UserError } from "../../support/user-error";
import { GrowingFile, type RowPlace } from "./growing-file";
import { MAX_HEADER_CARDS, historyCardCount, type RowHistory } from "../history-cards";
import { rowDigest } from "../row-digest";
import { removeIndex } from "./index-file";
import { SdfitsLayout, primaryCards, type SdfitsStyle } from "./output-columns";
import { requireOwnFile } from "./own-file";

const BATCH_BYTES = 4 * 2 ** 20;
const NO_HISTORY: RowHistory = { commands: [], digest: "" };

/** What the header is to say of a row, which was encoded as `bytes`. */
export function historyOf(row: Container, bytes: Uint8Array, layout: SdfitsLayout): RowHistory {
  const commands = row.history;
  if (commands.length === 0 && !row.origin) return NO_HISTORY;
  return { commands, origin: originOrGap(row, commands.at(-1)), digest: rowDigest(bytes, layout.spanOf("DATA")) };
}

export interface WriterOptions {
  /** `keep` is the layout of GBTIDL's output, and the default; `raw` is that of the observatory's filler. */
  readonly style?: SdfitsStyle;
}

/**
 * Appends spectra to an SDFITS file that is valid at every instant, so others may read it or append to it meanwhile.
 * Rows are encoded at once into a reused buffer, and stored when it is full and at `flush`. There is nothing to close.
 */
export class SdfitsWriter {
  protected readonly style: SdfitsStyle;
  protected readonly target: GrowingFile;
  private buffer = Buffer.alloc(0);
  private histories: RowHistory[] = [];
  private historyCards = 0;
  private readonly units = new Set<string>();
  private form?: { layout: SdfitsLayout; primaryCards: Card[] };

  constructor(
    readonly file: string,
    { style = "keep" }: WriterOptions = {},
  ) {
    this.style = style;
    this.target = new GrowingFile(file, style);
  }

  write(row: Container): void {
    if (!(row.nchan > 0))
      throw new UserError("An empty container cannot be written.", "Give one that holds a spectrum.");
    if (!this.form?.layout.accepts(row)) {
      this.flush();
      this.form = { layout: new SdfitsLayout(this.style, row), primaryCards: primaryCards(this.style, row) };
    }
    const { layout } = this.form;
    const isFull = (this.histories.length + 1) * layout.rowBytes > this.buffer.length;
    if (isFull || this.historyCards > MAX_HEADER_CARDS / 4) this.flush();
    if (layout.rowBytes > this.buffer.length) this.buffer = Buffer.allocUnsafe(Math.max(BATCH_BYTES, layout.rowBytes));
    const offset = this.histories.length * layout.rowBytes;
    layout.encode(row, this.buffer, offset);
    const encoded = this.buffer.subarray(offset, offset + layout.rowBytes);
    if (this.histories.length === 0) {
      this.units.clear();
      this.historyCards = 0;
    }
    const history = this.style === "keep" ? historyOf(row, encoded, layout) : NO_HISTORY;
    this.historyCards += historyCardCount(history, this.histories.at(-1));
    this.units.add(row.units);
    this.histories.push(history);
  }

  /** If it fails, the waiting rows are dropped and the file is as it was. */
  flush(): void {
    const { form, histories, units } = this;
    if (!form || histories.length === 0) return;
    this.histories = [];
    const batch = {
      ...form,
      histories,
      units,
      bytes: this.buffer.subarray(0, histories.length * form.layout.rowBytes),
    };
    this.locked(() => this.stored(this.target.append(batch)));
  }

  /** Forgets the waiting rows. */
  protected discard(): void {
    this.histories = [];
  }

  /** Called under the lock, with the place of the first row that a flush stored. */
  protected stored(_first: RowPlace): void {}

  protected locked<T>(work: () => T): T {
    return explainingFileErrors("write", this.file, () => withFileLock(this.file, work));
  }
}

/** The options of `writeSdfits`. */
export interface WriteSdfitsOptions extends WriterOptions {
  /** Replace a file that gbt or GBTIDL wrote. */
  readonly overwrite?: boolean;
}

/**
 * Writes a new SDFITS file, whole or not at all. `rows` is streamed, and may yield one container again and again.
 * `overwrite` replaces a file that gbt or GBTIDL wrote; the observatory's data are never replaced.
 */
export function writeSdfits(name: string, rows: Iterable<Container>, options: WriteSdfitsOptions = {}): void {
  const { style, overwrite = false } = checkedOptions("writeSdfits", options, {
    style: asWord(["keep", "raw"]),
    overwrite: asToggle,
  });
  const file = expandHome(name);
  const exists = fs.existsSync(file);
  if (exists && !overwrite)
    throw new UserError(`${file} already exists.`, "Choose another name, or ask to overwrite it.");
  if (exists) requireOwnFile(file);
  const target = exists ? fs.realpathSync(file) : file;
  const temporary = startTemporaryFile(target);
  const discard = () => fs.existsSync(temporary) && fs.unlinkSync(temporary);
  withCleanup(discard, () => {
    discard();
    const writer = new SdfitsWriter(temporary, { style });
    namingInstead(temporary, file, () => {
      for (const row of rows) writer.write(row);
      writer.flush();
    });
    if (!fs.existsSync(temporary))
      throw new UserError(`There are no spectra to write to ${file}.`, "Give at least one.");
    explainingFileErrors("write", file, () => {
      removeIndex(file);
      fs.renameSync(temporary, target);
    });
  });
}

function namingInstead(temporary: string, file: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof UserError) || !error.message.includes(temporary)) throw error;
    throw new UserError(
      error.message.replace(temporary, () => file),
      error.remedy,
      { cause: error.cause },
    );
  }
}

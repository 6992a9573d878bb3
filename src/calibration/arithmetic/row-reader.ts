import { copyBytes } from "../../fits/ahead/task-ring";
import type { FlagChoice, RecordSource } from "../../sdfits/record-source";
import { DIODE_MIXES, type DiodeMix } from "./formulas";
import { currentMixAhead } from "./mix-ahead";
import {
  blankChannels,
  bytesOf,
  isPlainPower,
  mixDiodePhases,
  newRow,
  rowMemory,
  swapBytes,
  withRows,
  type Row,
} from "./rows";

/**
 * Sees records as they were read, in big-endian float32 with their flags applied, and may blank channels. It is not
 * called for rows that a quick look in the kernel shows to be plain total power, as nearly all raw rows are.
 */
export type Screen = (records: readonly number[], stored: readonly Uint8Array[]) => void;

/** Reads records straight into the kernels' memory, and blanks their flagged channels. */
export class RowReader {
  constructor(
    private readonly source: Pick<RecordSource, "readBigEndian" | "flaggedChannels">,
    private readonly channelCount: number,
    private readonly flags: FlagChoice,
    private readonly screen?: Screen,
  ) {}

  read(record: number): Row {
    const row = this.readInto(newRow(this.channelCount), record);
    if (!isPlainPower(row)) this.screen?.([record], [bytesOf(row)]);
    swapBytes(row);
    return row;
  }

  /** The two phases mixed, and mean(off) / mean(on − off) over the central channels. */
  readDiodePair(offRecord: number, onRecord: number, mix: DiodeMix): { row: Row; offOverStep: number } {
    const { source, channelCount, flaggedChannels } = this;
    const offFactor = DIODE_MIXES[mix];
    const row = newRow(channelCount);
    const mixed = currentMixAhead()?.take(source, offRecord, onRecord, { channelCount, offFactor, flaggedChannels });
    if (mixed) {
      const bytes = bytesOf(row);
      copyBytes(mixed.bytes, mixed.offset, bytes, 0, bytes.length);
      return { row, offOverStep: mixed.offOverStep };
    }
    this.readInto(row, offRecord);
    const offOverStep = withRows(() => {
      const on = this.readInto(newRow(channelCount), onRecord);
      if (!isPlainPower(row) || !isPlainPower(on)) this.screen?.([offRecord, onRecord], [bytesOf(row), bytesOf(on)]);
      return mixDiodePhases(row, on, offFactor);
    });
    return { row, offOverStep };
  }

  private readonly flaggedChannels = (record: number) => this.source.flaggedChannels(record, this.flags);

  private readInto(row: Row, record: number): Row {
    this.source.readBigEndian(record, rowMemory(), row.address);
    const flagged = this.flaggedChannels(record);
    for (let i = 0; i < flagged.length; i++) blankChannels(row, flagged[i][0], flagged[i][1]);
    return row;
  }
}

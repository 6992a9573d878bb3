import type { FlagChoice, RecordSource } from "../../sdfits/record-source";
import { DIODE_MIXES, type DiodeMix } from "./formulas";
import { currentMixAhead, type MixSettings, type MixedRow } from "./mix-ahead";
import {
  blankChannels,
  bytesOf,
  isPlainPower,
  kernel,
  mixDiodePhases,
  newRow,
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

  readDiodePair(offRecord: number, onRecord: number, mix: DiodeMix): MixedRow {
    const settings = { channelCount: this.channelCount, offFactor: DIODE_MIXES[mix], flags: this.flags };
    return (
      currentMixAhead()?.take(this.source, offRecord, onRecord, settings) ?? this.mixHere(offRecord, onRecord, settings)
    );
  }

  private mixHere(offRecord: number, onRecord: number, { channelCount, offFactor }: MixSettings): MixedRow {
    const row = this.readInto(newRow(channelCount), offRecord);
    const offOverStep = withRows(() => {
      const on = this.readInto(newRow(channelCount), onRecord);
      if (!isPlainPower(row) || !isPlainPower(on)) this.screen?.([offRecord, onRecord], [bytesOf(row), bytesOf(on)]);
      return mixDiodePhases(row, on, offFactor);
    });
    return { row, offOverStep };
  }

  private readInto(row: Row, record: number): Row {
    this.source.readBigEndian(record, kernel().heap, row.address);
    const flagged = this.source.flaggedChannels(record, this.flags);
    for (let i = 0; i < flagged.length; i++) blankChannels(row, flagged[i][0], flagged[i][1]);
    return row;
  }
}

import { Kernel } from "../numeric/kernel";

/** See numeric/assembly/table.kernel.ts. */
interface TableKernels {
  keepSpans(rows: number, rowBytes: number, rowCount: number, spans: number, spanCount: number): void;
  packBlock(block: number, rows: number, rowBytes: number, rowCount: number): number;
  codeRows(
    codes: number,
    block: number,
    first: number,
    end: number,
    rowNumber: number,
    parts: number,
    partCount: number,
    keys: number,
    keyCount: number,
    slots: number,
    slotBits: number,
  ): number;
  decodeRows(out: number, numbers: number, codes: number, count: number): void;
}

let loaded: Kernel<TableKernels> | undefined;

export const tableKernel = () => (loaded ??= new Kernel<TableKernels>("table", { expectedBytes: 4 * 2 ** 20 }));

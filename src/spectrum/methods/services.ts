// dysh's API puts methods on a spectrum that need higher layers. This is what they need; startup.ts supplies it.
import type { SpectrumAverageOptions } from "./averaging";
import type { ReadOptions, WriteOptions } from "./files";
import type { SpectrumPlot, SpectrumPlotOptions, SpectrumSaveOptions } from "./plots";

export interface SpectrumServices<S> {
  average(first: S, others: S | Iterable<S>, options: SpectrumAverageOptions): S;
  make(data: ArrayLike<number>, meta: Readonly<Record<string, unknown>>): S;
  read(file: string, options?: ReadOptions): S;
  write(spectrum: S, file: string, options?: WriteOptions): void;
  plot(spectrum: S, options?: SpectrumPlotOptions): SpectrumPlot<S>;
  savefig(spectrum: S, file: string, options?: SpectrumSaveOptions): void;
}

let provided: SpectrumServices<unknown> | undefined;

/** For the composition root, once. */
export function provideServices<S>(services: SpectrumServices<S>): void {
  if (provided) throw new Error("A spectrum's services are already provided.");
  provided = services;
}

export function requireServices<S>(): SpectrumServices<S> {
  if (provided) return provided as SpectrumServices<S>;
  throw new Error("A spectrum's services are provided by startup.ts, which has not been loaded.");
}

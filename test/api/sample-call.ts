/** A valid call of one export, from which the sweep derives the wrong ones. */
export interface SampleCall {
  /** The object whose method is called. Functions, constructors and static methods need none. */
  readonly self?: object;
  readonly args: readonly unknown[];
  /** What two spellings of a word must agree in, where that is not simply the returned value. */
  readonly outcome?: (returned: any) => unknown; // eslint-disable-line @typescript-eslint/no-explicit-any
  /** The words of arguments or options that the types call plain text, by path: `{ "options.toframe": ["LSR"] }`. */
  readonly words?: Readonly<Record<string, readonly string[]>>;
  /** Runs after the call, with what it returned if it did not throw. */
  readonly cleanUp?: (returned: any) => unknown; // eslint-disable-line @typescript-eslint/no-explicit-any
}

/** Runs anew for every derived call. `scratch(name)` gives a path in a folder that is empty each time. */
export type MakeSample = (scratch: (name: string) => string) => SampleCall | Promise<SampleCall>;

/** By name: "fitBaseline", "new DataSet", "Spectrum.smooth". Several samples serve options that exclude each other. */
export type SampleCalls = Readonly<Record<string, MakeSample | readonly MakeSample[]>>;

/** The reason for each: of a call, "Dealer.set_param"; a type, "Player.*"; or a path, "saveFigure(figure)". */
export type Exemptions = Readonly<Record<string, string>>;

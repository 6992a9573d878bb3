import { UserError } from "../support/user-error";
import type { Source } from "./source";

const MAX_SHOWN_LINE = 200;

/** An error that already says where it happened. `problem` is the message without the place. */
export class GuideError extends UserError {
  readonly file: string | undefined;

  constructor(
    readonly problem: string,
    remedy: string,
    source: Source,
    readonly line: number,
    callChain: readonly string[] = [],
  ) {
    const text = source.lineText(line).trim().slice(0, MAX_SHOWN_LINE);
    const context = source.file === undefined && callChain.length === 0 ? [] : [`${line} | ${text}`, ...callChain];
    super(
      source.file === undefined ? problem : `${source.place(line)}: ${problem}`,
      [remedy, ...context].join("\n    "),
    );
    this.file = source.file;
  }
}

/** The text ended inside a block or after `$`, so the prompt should read another line. */
export class IncompleteInput extends GuideError {}

/** A failure that `on_ioerror` can take. */
export class InputOutputError extends UserError {}

/** Thrown by `exit`. Without a status, the outcome of the run decides. */
export class ExitRequest extends Error {
  constructor(readonly status: number | undefined) {
    super("exit");
  }
}

/** Thrown by `retall` and `stop`: leave every routine and file. */
export class ReturnToPrompt extends Error {}

export function unsupported(what: string, remedy = "See docs/idl.md for what runs."): UserError {
  return new UserError(`${what} is not supported.`, remedy);
}

import type { Reporter } from "../support/reporter";

/**
 * The user's screen and keyboard. Warnings and progress go to standard error. Control characters, which data may
 * hold, are shown as `?`, and a warning that is repeated within one typed line or script is said once.
 */
export interface WorkspaceConsole extends Reporter {
  /** Prints a result to standard output, followed by a newline. */
  print(text: string): void;
  /**
   * Prints like `print`, but lets colour codes pass. Any text in it that comes from data must have been cleaned
   * already.
   */
  printStyled?(text: string): void;
  /** Prints to standard output, and adds no newline. */
  write(text: string): void;
  /** Prints a remark that is neither a result nor a warning, to standard error. */
  note(text: string): void;
  /** Waits for a typed line. Outside a terminal it takes the next line of standard input, or throws a UserError. */
  ask(prompt: string): string;
  /** Whether `ask` has been given its reply in advance, as in the replay of a saved run. */
  readonly hasAnswerReady?: boolean;
  /** Notes in the journal a command that succeeded without being typed, such as a choice in the browser. */
  record?(commandText: string): void;
  /** Notes a reply that came by other means, such as a click, as the text that `ask` would have returned. */
  recordAnswer?(text: string): void;
  /** Whether a person is at a terminal. Otherwise nothing prompts, colours or redraws. */
  readonly interactive: boolean;
  /** Whether the terminal shows colours. */
  readonly colour: boolean;
  /** The width of the terminal in characters. Outside a terminal it is $COLUMNS, or else 80. */
  readonly columns: number;
  /** The height of the terminal in lines. Outside a terminal it is $LINES, or else 24. */
  readonly rows: number;
}

/** A mistake that the user can mend. The prompt prints it on one line, without a stack; any other exception is our bug. */
export class UserError extends Error {
  /** The name of the class, "UserError". */
  override readonly name: string = "UserError";
  /** What the user can do about it, as a sentence. */
  readonly remedy: string;

  constructor(problem: string, remedy: string, options?: ErrorOptions) {
    super(problem, options);
    this.remedy = remedy;
  }
}

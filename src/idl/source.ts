/** The text of a file, or of what was typed. Lines count from 1. */
export class Source {
  private split: string[] | undefined;

  constructor(
    readonly text: string,
    readonly file?: string,
  ) {}

  get lines(): readonly string[] {
    return (this.split ??= this.text.split("\n"));
  }

  lineText(line: number): string {
    return this.lines[line - 1] ?? "";
  }

  place(line: number): string {
    return this.file === undefined ? "the prompt" : `${this.file}:${line}`;
  }
}

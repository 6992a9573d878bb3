/**
 * What a terminal would obey instead of showing: control characters other than newline and tab, and the marks that
 * reorder text. A carriage return is spared at either end of a line, where scripts use it to redraw a counter.
 */
// eslint-disable-next-line no-control-regex -- finding them is its purpose
const CONTROL = /[\0-\x08\v\f\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]|(?<=[^\n])\r(?=[^\n])/g;

/** The text with a `?` for each such character, so that columns stay aligned. */
export function withoutControls(text: string): string {
  return text.replace(CONTROL, "?");
}

export function hasControls(text: string): boolean {
  return text.search(CONTROL) >= 0;
}

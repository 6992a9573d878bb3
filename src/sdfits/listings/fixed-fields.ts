// Fields as IDL's formats write them: never wider than asked.

/** Right-justified; longer text keeps its start. Control characters cannot reach the terminal. */
export function textField(text: string, width: number): string {
  return text
    .slice(0, width)
    .replace(/\p{Cc}/gu, "?")
    .padStart(width);
}

/** Like `textField`, but a cut shows as a final `*`. */
export function markedField(text: string, width: number): string {
  return textField(text.length > width ? `${text.slice(0, width - 1)}*` : text, width);
}

/** Asterisks if the number does not fit. */
export function numberField(value: number, width: number, decimals = 0): string {
  const text = value.toFixed(decimals);
  return text.length > width ? "*".repeat(width) : text.padStart(width);
}

/** printf's %16.9e. */
export function exponentField(value: number): string {
  return value
    .toExponential(9)
    .replace(/e([+-])(\d)$/, "e$10$2")
    .padStart(16);
}

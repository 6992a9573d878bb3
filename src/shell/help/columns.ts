// Plain text, fitted to the width of a terminal.

const MAX_WIDTH = 110;
const MAX_LABEL_WIDTH = 20;

/** Each row is a label and its text. */
export function twoColumns(rows: readonly (readonly string[])[], columns: number): string {
  const width = Math.min(MAX_LABEL_WIDTH, Math.max(...rows.map(([label]) => label.length)));
  return rows.map(([label, text]) => wrapped(`  ${label.padEnd(width)}  ${text}`, columns, width + 4)).join("\n");
}

/** Breaks lines at spaces, and indents the continuations. */
export function wrapped(text: string, columns: number, indent = 0): string {
  const width = Math.max(indent + 20, Math.min(MAX_WIDTH, columns - 1));
  const lines: string[] = [];
  for (let rest of text.split("\n")) {
    for (let cut; rest.length > width && (cut = rest.lastIndexOf(" ", width)) > indent;) {
      lines.push(rest.slice(0, cut));
      rest = " ".repeat(indent) + rest.slice(cut).trimStart();
    }
    lines.push(rest.trimEnd());
  }
  return lines.join("\n");
}

/** A table is too wide for a terminal, so each row becomes an item of a list, with the column's title before each cell. */
function tableAsList(table: string): string {
  const cellsOf = (line: string) =>
    line
      .split(/(?<!\\)\|/)
      .slice(1, -1)
      .map((cell) => cell.trim());
  const [titles, , ...rows] = table.trimEnd().split("\n").map(cellsOf);
  const labelled = (cell: string, i: number) => (titles.length > 2 && titles[i] ? `${titles[i]}: ${cell}` : cell);
  const itemOf = (cells: string[]) => cells.flatMap((cell, i) => (cell === "" ? [] : i > 0 ? labelled(cell, i) : cell));
  const items = rows.map((cells) => `- ${itemOf(cells).join(" | ")}\n`).join("");
  return titles.length > 2 ? items : `${titles.filter(Boolean).join(" | ")}\n${items}`;
}

/** Markdown with its paragraphs broken anew for the terminal. Code stays as it is. */
export function reflowed(markdown: string, columns: number): string {
  const reflow = (prose: string) =>
    prose
      .replace(/(?:^\|.*\n?)+/gm, tableAsList)
      .replace(/\\([*|<$[])/g, "$1")
      .replace(/(?<=\S)\n(?![\s#]|[-*] |\d+\. |$)/g, " ")
      .split("\n")
      .map((line) => wrapped(line, columns, /^[-*] /.test(line) ? 2 : 0))
      .join("\n");
  return markdown
    .split(/(^```[^]*?^```$)/m)
    .map((part) => (part.startsWith("```") ? part : reflow(part)))
    .join("");
}

/** Joins the parts that are not empty, with a blank line between them. */
export function paragraphs(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join("\n\n");
}

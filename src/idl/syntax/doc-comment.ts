import type { Source } from "../source";
import type { RoutineDefinition } from "./tree";

export interface DocComment {
  readonly summary: string | undefined;
  readonly details: string | undefined;
  /** From IDLdoc's @param and @keyword, by lower-case name. */
  readonly parameters: ReadonlyMap<string, string>;
}

/** The `;+ ... ;-` block between the previous routine and this one, or else the first inside it. */
function headerLines({ lines }: Source, { line, lastLine }: RoutineDefinition): string[] {
  const opens = (text: string) => /^\s*;+\s*\+/.test(text);
  let start = line - 2;
  while (start >= 0 && !opens(lines[start]) && /^\s*(;|@|$)/.test(lines[start])) start--;
  if (start < 0 || !opens(lines[start])) start = line + lines.slice(line, lastLine).findIndex(opens);
  if (!opens(lines[start] ?? "")) return [];
  let end = start + 1;
  while (end < lines.length && /^\s*(;(?!\s*-+\s*$)|$)/.test(lines[end])) end++;
  return [lines[start].replace(/\++/, ""), ...lines.slice(start + 1, end)].map((text) =>
    text.replace(/^\s*;+ ?/, "").trimEnd(),
  );
}

/** Reads both the IDLdoc style and the older one with `PURPOSE:` headings. */
export function docCommentOf(source: Source, definition: RoutineDefinition): DocComment {
  const text = headerLines(source, definition).join("\n").trim();
  const oneLine = (passage: string) => passage.replace(/\s+/g, " ").trim();
  const purpose = /^[ \t]*PURPOSE:\s*([^]*)/im.exec(text)?.[1] ?? text;
  const paragraph = oneLine(purpose.split(/\n\s*\n|\n\s*@|\n\s*[A-Z][A-Z ]+:/)[0]);
  const summary = /^.*?\.(?=\s|$)/.exec(paragraph)?.[0] ?? paragraph;
  const tags = [...text.matchAll(/@(?:param|keyword)\s+(\w+)(?:\s*\{[^}]*\})*([^@]*)/gi)];
  return {
    summary: summary || undefined,
    details: text === summary ? undefined : text,
    parameters: new Map(tags.map(([, name, help]) => [name.toLowerCase(), oneLine(help)])),
  };
}

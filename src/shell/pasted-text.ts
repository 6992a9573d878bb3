// Text copied from a PDF or a web page, such as GBTIDL's guide, made into what its author typed.

const PROMPT = String.raw`^[^\S\n]*(?:GBTIDL\s?[-‐-―−]*\s?[>→]|(?:IDL|gbt|\.\.\.|>>)>(?=\s|$))[^\S\n]?`;
/** A straight quote that only a curly one closes is left to `CURLY`. */
const STRING = String.raw`'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|"[^"\n]*"|\x60(?:[^\x60\\]|\\[^])*\x60?`;
const REGULAR_EXPRESSION = String.raw`(?<=(?:^|[(=:!&|?[]|return)\s*)/(?:[^/\\\n]|\\.)+/[dgimsuvy]*(?=\s*(?:[.,;)\]]|$))`;
/** A quote before a letter is an apostrophe, and closes nothing. */
const CURLY = String.raw`[‘’‚′'](?<single>.*?)[‘’′'](?!\p{L})|[“”„″"](?<double>.*?)[“”″"]`;
const UNCLOSED = String.raw`['"].*`;
const PIECE = `(?<prompt>${PROMPT})|(?<kept>${STRING}|${REGULAR_EXPRESSION})|${CURLY}|(?<unclosed>${UNCLOSED})|[^\\0-\\x7f]`;

const PLAIN_FORMS: readonly (readonly [typographic: RegExp, plain: string])[] = [
  [/[‐-―−]/g, "-"],
  [/[\u00a0\u2000-\u200a\u202f\u205f\u3000]/g, " "],
  [/[\u00ad\u200b\u2060\ufeff]/g, ""],
  [/[‘’]/g, "'"],
  [/[“”]/g, '"'],
  [/∗/g, "*"],
  [/ˆ/g, "^"],
  [/[˜∼]/g, "~"],
];

function plainCharacters(text: string): string {
  const withoutLigatures = text.replace(/[ﬀ-ﬆ]/g, (ligature) => ligature.normalize("NFKC"));
  return PLAIN_FORMS.reduce((changed, [typographic, plain]) => changed.replace(typographic, plain), withoutLigatures);
}

/** Drops a leading prompt and straightens quotes, dashes and spaces. Text in ordinary quotes stays as it is. */
export function asTyped(text: string): string {
  if (!/[^\0-\x7f]|^\s*(GBTIDL|IDL|gbt|\.\.\.|>>)/m.test(text) || /^\s*\.answer\b/i.test(text)) return text;
  const quoted = (content: string, quote: string) => quote + content.replace(/[^‘’“”]+/g, plainCharacters) + quote;
  return text.replace(new RegExp(PIECE, "gmu"), (piece, ...details) => {
    const { prompt, kept, unclosed, single, double } = details.at(-1) as Record<string, string | undefined>;
    if (prompt !== undefined) return "";
    if (single !== undefined) return quoted(single, "'");
    if (double !== undefined) return quoted(double, '"');
    return kept ?? unclosed ?? plainCharacters(piece);
  });
}

// Raised and lowered text. Characters of Unicode's private area mark it, so that nothing a user types is taken for markup.

export const RAISED = "\uf8f0";
export const LOWERED = "\uf8f1";
export const LEVEL = "\uf8f2";

/** A stretch of text on one baseline. Its rise and its scale are in heights of the font. */
export interface TextRun {
  readonly text: string;
  readonly rise: number;
  readonly scale: number;
}

const SCRIPT_SCALE = 0.7;
const RISES: Record<string, number> = { [RAISED]: 0.38, [LOWERED]: -0.2, [LEVEL]: 0 };
const BEFORE_MARKS = new RegExp(`(?=[${RAISED}${LOWERED}${LEVEL}])`);

export function runsOf(text: string): TextRun[] {
  const runs = text.split(BEFORE_MARKS).map((part) => {
    const rise = RISES[part[0]];
    return { text: rise === undefined ? part : part.slice(1), rise: rise ?? 0, scale: rise ? SCRIPT_SCALE : 1 };
  });
  return runs.filter((run) => run.text !== "");
}

const RAISED_CHARACTERS = new Map([..."0123456789+-−*"].map((character, i) => [character, "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻*"[i]]));

/** For where all text has one baseline: km s⁻¹, T_mb and e^x. */
export function plainText(text: string): string {
  const plain = runsOf(text).map(({ text, rise }) => {
    if (rise <= 0) return rise < 0 ? `_${text}` : text;
    const raised = [...text].map((character) => RAISED_CHARACTERS.get(character));
    return raised.includes(undefined) ? `^${text}` : raised.join("");
  });
  return plain.join("");
}

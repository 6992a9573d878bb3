// Raised and lowered text. Characters of Unicode's private area mark it, so that nothing a user types is taken for markup.

export const RAISED = "\uf8f0";
export const LOWERED = "\uf8f1";
export const LEVEL = "\uf8f2";

/** A stretch of text on one baseline. Its rise, its scale and its shift are in heights of the font. */
export interface TextRun {
  readonly text: string;
  readonly rise: number;
  readonly scale: number;
  /** How far after the end of the run before it starts. */
  readonly shift: number;
}

const SCRIPT_SCALE = 0.7;
const RISES: Record<string, number> = { [RAISED]: 0.38, [LOWERED]: -0.2, [LEVEL]: 0 };
const BEFORE_MARKS = new RegExp(`(?=[${RAISED}${LOWERED}${LEVEL}])`);

export function runsOf(text: string): TextRun[] {
  const runs = text.split(BEFORE_MARKS).map((part) => {
    const rise = RISES[part[0]];
    return { text: rise === undefined ? part : part.slice(1), rise: rise ?? 0, scale: rise ? SCRIPT_SCALE : 1 };
  });
  // A raised and a lowered run that follow each other stand one above the other, as in T with A below and * above.
  let overhang = 0;
  let isStacked = false;
  return runs
    .filter((run) => run.text !== "")
    .map((run, i, kept) => {
      isStacked = !isStacked && i > 0 && run.rise * kept[i - 1].rise < 0;
      const shift = isStacked ? -widthOf(kept[i - 1]) : overhang;
      overhang = isStacked ? Math.max(0, -shift - widthOf(run)) : 0;
      return { ...run, shift };
    });
}

/** In heights of the font. It is near enough DejaVu Sans for layout, without loading the font. */
export function widthOf({ text, scale }: Pick<TextRun, "text" | "scale">): number {
  const ems = (character: string) => {
    if (/[ .,:;'|·iljIJftr()/-]/.test(character)) return 0.35;
    return /[mwMW−+]/.test(character) ? 0.9 : /[A-Z]/.test(character) ? 0.7 : 0.63;
  };
  return [...text].reduce((sum, character) => sum + ems(character) * scale, 0);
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

import { requireWord } from "./arguments";

/** Like `requireWord`, but the beginning of just one of the words stands for it, as in dysh: 'poly' or 'box'. */
export function requireWordOrStart<Word extends string>(name: string, given: unknown, words: readonly Word[]): Word {
  const typed = typeof given === "string" ? given.trim().toLowerCase() : "";
  const begun = words.filter((word) => typed !== "" && word.startsWith(typed));
  return begun.length === 1 ? begun[0] : requireWord(name, given, words);
}

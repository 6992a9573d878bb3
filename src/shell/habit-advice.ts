// When a typed line fails because it is written in Python, or half in each of our languages, the error shows our form.
import util from "node:util";
import { GuideError } from "../idl/guide";
import { UserError } from "../support/user-error";

/** What to write for a name from Python, numpy, the math module or dysh. */
const FORMS_OF_NAMES: Record<string, string> = {
  true: "Write 1 in GUIDE, or true in TypeScript.",
  false: "Write 0 in GUIDE, or false in TypeScript.",
  none: "Write !null in GUIDE, or undefined in TypeScript.",
  pi: "Write !pi, !dpi for double precision, or Math.PI.",
  nan: "Write NaN, or !values.f_nan in GUIDE.",
  inf: "Write Infinity, or !values.f_infinity in GUIDE.",
  np: "There is no numpy. Functions such as mean(x), total(x), sqrt(x) and findgen(n) need no prefix.",
  math: "Functions such as sqrt(x) and alog(x) need no prefix, and pi is !dpi.",
  plt: "Draw with plot, x, y.",
  len: "Write n_elements(x), or strlen(s) for text.",
  sum: "Write total(x).",
  std: "Write stddev(x), which divides by n - 1.",
  nanmean: "Write mean(x, /nan).",
  log: "Write alog(x) for the natural logarithm, or alog10(x).",
  ln: "Write alog(x).",
  log10: "Write alog10(x).",
  log2: "Write alog2(x).",
  pow: "Write x^y.",
  int: "Write long(x).",
  str: "Write strtrim(x, 2).",
  type: "Write typename(x).",
  range: "Write lindgen(n) for 0 to n - 1, or seq(first, last), which includes last.",
  arange: "Write dindgen(n), or seq(first, last, step), which includes last.",
  linspace: "Write first + (last - first) * dindgen(n) / (n - 1).",
  zeros: "Write dblarr(n).",
  ones: "Write replicate(1d, n).",
  sorted: "Write x[sort(x)].",
  isnan: "Write finite(x, /nan).",
  argmax: "Write peak = max(x, position).",
  argmin: "Write least = min(x, position).",
  append: "Write x = [x, value].",
  gbtfitsload: "Write filein, 'FILE', or const data = new DataSet('FILE').",
};

/** Tried in order on the line, with its strings emptied. */
const FORMS_OF_LINES: readonly (readonly [line: RegExp, advice: string])[] = [
  [
    /^\s*(import\s+[\w.]+\s*(as\s+\w+\s*)?$|from\s+[\w.]+\s+import\b)/,
    "This is not Python. Functions such as sqrt and mean need no import.",
  ],
  [/^\s*for\s+[\w, ]+\s+in\b/, "Write for i = 0, n - 1 do ..., or foreach x, values do ..."],
  [/^\s*(if|elif|while)\b(?!.*\b(then|do)\b).*:/, "Write if x gt 1 then ..., or while x gt 1 do ..."],
  [/^\s*def\s|\blambda\b/, "Write function f, x & return, 2*x & end, or const f = (x) => 2 * x."],
  [/\bfor\s+\w+\s+in\b/, "Arithmetic works on whole arrays, as in 2*x. In TypeScript, write x.map((v) => 2 * v)."],
  [/\S\s+if\s.*\selse\s/, "Write test ? a : b."],
  [/^\s*del\s/, "Write delvar, x."],
  [/\bf['"]/, "Write `text ${x}` in TypeScript, or string(x, format='(F8.2)') in GUIDE."],
  [/^\s*[a-z]\w*(\s*,\s*[a-z]\w*)+\s*=[^=]*[,(][^=]*$/i, "To assign several variables, write a = 1 & b = 2."],
  [/\s#(?!#)/, "A comment starts with ; in GUIDE and with // in TypeScript."],
  [/\[\s*:|:\s*\]/, "A range needs both ends, and includes them: x[0:2], x[2:*], x[0:*:2]."],
  [/^\s*print\s*[^\s,]/, "GUIDE prints with print, a, b."],
  [
    /[(,]\s*\/\w+\s*[,)].*(?<=\(.*)/,
    "Write name, argument, /flag without brackets, or name(argument, { flag: true }).",
  ],
  [/^\s*\w+\s*,.*\/\//, "A comment starts with ; in GUIDE, and floor(a / b) divides to a whole number."],
  [/^\s*\w+\s*,.*%/, "The remainder is a mod b in GUIDE, and format= lays numbers out."],
  [/\bis\s+(not\s+)?None\b/, "Write n_elements(x) eq 0."],
  [/\)\s*[&|]\s*\(/, "In GUIDE, join tests with and or or: (x gt 0) and (x lt 1)."],
  [
    /(==|!=|<=|>=).*\b(and|or)\b|\b(and|or|not)\b.*(==|!=|<=|>=)/,
    "Write x eq 1 and y le 2 in GUIDE, or x == 1 && y <= 2 in TypeScript.",
  ],
  [/-\s*[\w.]+\s*\*\*/, "Write -(x ** 2), or -x^2."],
];

const UNKNOWN_NAME =
  /^(?:Variable|Unknown function or array|Unknown procedure|There is no procedure or variable named) (\w+)/;
const MISSING_METHOD = /\.(mean|median|min|max|sum|std|argmax|argmin|append) is not a function$/;

/** The error with a remedy that fits the habit behind it; the same error if there is none. */
export function withHabitAdvice(error: unknown, text: string): unknown {
  if (!(error instanceof UserError)) {
    const method = util.types.isNativeError(error) ? MISSING_METHOD.exec(error.message)?.[1] : undefined;
    if (method === undefined) return error;
    return new UserError(`There is no method ${method} here.`, FORMS_OF_NAMES[method] ?? `Write ${method}(x).`);
  }
  const name = UNKNOWN_NAME.exec(error.message)?.[1].toLowerCase();
  if ((error instanceof GuideError && error.file) || (!name && !error.message.startsWith("Syntax error"))) return error;
  const line = text.replace(/'[^'\n]*'|"[^"\n]*"/g, "''");
  if (name && Object.hasOwn(FORMS_OF_NAMES, name) && !line.includes("#"))
    return new UserError(error.message, FORMS_OF_NAMES[name]);
  const advice = FORMS_OF_LINES.find(([form]) => form.test(line))?.[1];
  if (advice === undefined) return error;
  return new UserError(error.message, name ? `${error.remedy} ${advice}` : advice);
}

/** TypeScript would wait for the rest of `import math`. */
export function refusePythonImport(line: string): void {
  if (/^\s*import\s+(?!type\b)[\w.]+\s*$/.test(line))
    throw new UserError("Syntax error: the import names no module.", "");
}

// The part of TeX that labels use: Greek letters, common signs, and raised and lowered text.

const GREEK_NAMES = `alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau
  upsilon phi chi psi omega`.split(/\s+/);
const GREEK = "αβγδεζηθικλμνξοπρστυφχψω";

// prettier-ignore
const SIGNS: Record<string, string> = {
  pm: "±", mp: "∓", times: "×", div: "÷", cdot: "·", ast: "*", star: "⋆", circ: "°", deg: "°", degree: "°", prime: "′",
  arcmin: "′", arcsec: "″", leq: "≤", le: "≤", geq: "≥", ge: "≥", neq: "≠", ne: "≠", ll: "≪", gg: "≫", sim: "∼",
  simeq: "≃", approx: "≈", equiv: "≡", propto: "∝", infty: "∞", partial: "∂", nabla: "∇", int: "∫", sum: "∑", sqrt: "√",
  odot: "⊙", sun: "⊙", oplus: "⊕", perp: "⊥", parallel: "∥", langle: "⟨", rangle: "⟩", rightarrow: "→", to: "→",
  leftarrow: "←", uparrow: "↑", downarrow: "↓", AA: "Å", angstrom: "Å", ell: "ℓ", hbar: "ħ", varepsilon: "ε",
  varphi: "φ", vartheta: "ϑ", log: "log", ln: "ln", exp: "exp", sin: "sin", cos: "cos", tan: "tan",
  ",": " ", ";": " ", " ": " ", "!": "", "%": "%", _: "_", "^": "^", "{": "{", "}": "}", $: "$", "&": "&", "#": "#",
  rm: "", it: "", bf: "", mathrm: "", mathit: "", mathbf: "", text: "", textrm: "", left: "", right: "",
  ...Object.fromEntries(GREEK_NAMES.flatMap((name, i) => [
    [name, GREEK[i]],
    [name[0].toUpperCase() + name.slice(1), GREEK[i].toUpperCase()],
  ])),
};

/** Longest first, because textoidl's users write \mum for μm. */
const NAMES = Object.keys(SIGNS).sort((a, b) => b.length - a.length);

/** TeX as IDL's codes, with the signs as themselves. A command that is not known stays as it was written. */
export function texToIdlCodes(tex: string): string {
  let at = 0;
  const item = (level: string): string => {
    const character = tex[at++] ?? "";
    if (character === "{") {
      const inner = sequence(level, "}");
      at++;
      return inner;
    }
    if (character === "^" || character === "_") {
      const script = character === "^" ? "!U" : "!D";
      const inner = item(script);
      // These signs stand high by themselves.
      return script === "!U" && /^[°′″]+$/.test(inner) ? inner : script + inner + level;
    }
    if (character !== "\\") return character === "-" && level === "!U" ? "−" : character;
    const name = NAMES.find((each) => tex.startsWith(each, at));
    if (name === undefined) return character;
    at += name.length;
    if (SIGNS[name] === "" && tex[at] === " ") at++;
    return SIGNS[name];
  };
  const sequence = (level: string, end?: string): string => {
    let text = "";
    while (at < tex.length && tex[at] !== end) text += item(level);
    return text;
  };
  return sequence("!N");
}

/** Turns what stands between two dollar signs, if it looks like TeX, into IDL's codes. `outside` treats the rest. */
export function withTex(text: string, outside = (plain: string) => plain): string {
  const parts = text.split(/\$([^$]*[\\^_][^$]*|[A-Za-z])\$/);
  return parts.map((part, i) => (i % 2 ? texToIdlCodes(part) : outside(part))).join("");
}

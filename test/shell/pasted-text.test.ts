import { asTyped } from "../../src/shell/pasted-text";
import { runLines, words } from "./support";

test.each([
  ["GBTIDL -> getps, 32", "getps, 32"],
  ["  GBTIDL\u00a0–>\u00a0getps,\u00a032", "getps, 32"],
  ["GBTIDL> ave", "ave"],
  ["gbt> for i=0,1 do begin\n...> print, i\n...> endfor", "for i=0,1 do begin\nprint, i\nendfor"],
  ["ﬁlein, ‘my–ﬁle.ﬁts’", "filein, 'my-file.fits'"],
  ["setxunit, ’km/s’ & annotate, .1, .2, “it’s”", `setxunit, 'km/s' & annotate, .1, .2, "it’s"`],
  ["getps, 1, /quiet, units=‘Jy', /eqweight, sampler='A1’", "getps, 1, /quiet, units='Jy', /eqweight, sampler='A1'"],
  ["setx, −50, –10 & y = 2∗xˆ2", "setx, -50, -10 & y = 2*x^2"],
  ["print, 'a – b', –1, 'c'", "print, 'a – b', -1, 'c'"],
])("%j is read as %j", (pasted, typed) => expect(asTyped(pasted)).toBe(typed));

test.each([
  `print, 'a – “b”\u00a0it’s', "‘c’ − d"`,
  "print, 'it''s – so'",
  "print, 'unclosed – text",
  String.raw`console.log('it\'s – so')`,
  "const page = `\ngbt> ‘a’ – b\n`",
  "text.replace(/[‘’–]/g, '')",
  "print, 'GBTIDL -> x'",
  "gbt > 3",
  "const α = 1",
  ".answer ‘yes’ – no",
])("%j is left alone", (text) => expect(asTyped(text)).toBe(text));

test("pasted lines run", () => {
  const { stdout, stderr } = runLines([
    "GBTIDL -> for i=–1,0 do begin",
    "GBTIDL -> print, ‘n’,\u00a0i",
    "GBTIDL -> endfor",
    "gbt> 1 − 3",
  ]);
  expect({ stderr, printed: words(stdout) }).toEqual({ stderr: "", printed: "n -1 n 0 -2" });
});

import { createGuideSession, words } from "../support/guide";

const headings = [
  { heading: "i = 6, 0, -2", visited: "6 4 2 0" },
  { heading: "i = 6L, 0, -3", visited: "6 3 0" },
  { heading: "i = 6LL, 0, -3", visited: "6 3 0" },
  { heading: "i = 2b, 0, -1", visited: "2 1 0" },
  { heading: "i = 3., 0, -1.5", visited: "3 1 0" },
  { heading: "i = 3d, 0, -1.5d", visited: "3 1 0" },
  { heading: "i = 3, 3, -1", visited: "3" },
  { heading: "i = -32766, -32768L, -1", visited: "-32766 -32767 -32768" },
  { heading: "i = 6, 1, -2", visited: "6 4 2" },
  { heading: "i = 2, 3, -1", visited: "" },
];

const forms = {
  "as one statement": (heading) => `for ${heading} do print, long(i)`,
  "as a block that ends in continue": (heading) => `for ${heading} do begin\nprint, long(i)\ncontinue\nendfor`,
  "with a label": (heading) => `for ${heading} do begin\nprint, long(i)\ngoto, next\nprint, 99\nnext:\nendfor`,
  "in a routine": (heading) => `pro count\ncompile_opt idl2\nfor ${heading} do print, long(i)\nend\ncount`,
  "inside execute": (heading) => `ok = execute('for ${heading} do print, long(i)')`,
};

describe.each(headings)("for $heading visits [$visited]", ({ heading, visited }) => {
  test.each(Object.keys(forms))("%s", (form) => {
    expect(words(createGuideSession().run(forms[form](heading)))).toBe(visited);
  });

  test("when each turn waits for a promise", async () => {
    const { guide, takeOutput } = createGuideSession();
    guide.variables.set("later", async (value) => value);
    const run = guide.runLine(`for ${heading} do begin & k = later(i) & print, long(k) & endfor`);
    for (let step = run.next(); !step.done;) step = run.next(await step.value);
    expect(words(takeOutput())).toBe(visited);
  });
});

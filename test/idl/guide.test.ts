// GUIDE with the commands, with `!g` and with TypeScript.
import { defineCommand, integer, okOutput, output, Spectrum, UserError } from "../../src/index";
import { assertClose, assertUserError } from "../support/assertions";
import { createGuideSession, words } from "../support/guide";

function sessionWithData(options) {
  const session = createGuideSession(options);
  session.g.s[0] = new Spectrum(Float32Array.of(1, 2, 3, 4), { scan_number: 7, tsys: 20, exposure: 1 });
  return session;
}

const containerCases = [
  ["integer fields divide as integers", "print, !g.s[0].scan_number/2, !g.nfit/2", "3 0"],
  [
    "a field keeps its type",
    "!g.nfit = 3.7 & !g.s[0].units = 5 & help, !g.nfit, !g.s[0].units",
    "<Expression> LONG = 3 <Expression> STRING = ' 5'",
  ],
  ["a row of a 2-D field", "!g.regions[*,1] = [5,9] & !g.regions[0,1] += 1 & print, !g.regions[*,0:1]", "-1 -1 6 9"],
  [
    "a field of a structure in a 2-D field",
    "!g.gauss.params[1,2].value = 4 & print, !g.gauss.params[*,2].value",
    "0.0000000 4.0000000 0.0000000",
  ],
  ["a field of every buffer", "print, n_elements(!g.s.tsys), (!g.s.tsys)[0]", "16 20.0000"],
  ["a slice of the samples", "(*!g.s[0].data_ptr)[1:2] = 0 & print, fix(getdata())", "1 0 0 4"],
  [
    "new samples, which stay float32",
    "*!g.s[0].data_ptr = dindgen(2) & help, *!g.s[0].data_ptr",
    "<Expression> FLOAT = Array[2]",
  ],
  ["a copy of the samples is separate", "y = *!g.s[0].data_ptr & y[0] = 9 & print, fix(getdata(0,0))", "1"],
  ["a copied container has its own header", "d = !g.s[0] & d.scan_number = 9 & print, !g.s[0].scan_number", "7"],
  [
    "a copied container shares the data",
    "d = !g.s[0] & (*d.data_ptr)[0] = 9 & scale, 2 & print, fix(*d.data_ptr)",
    "18 4 6 8",
  ],
  ["data_copy separates them", "data_copy, !g.s[0], d & scale, 2 & print, fix(*d.data_ptr)", "1 2 3 4"],
  [
    "a container goes back into its buffer",
    "d = !g.s[0] & d.source = 'new' & !g.s[0] = d & print, !g.s[0].source, fix(getdata(0,3))",
    "new 4",
  ],
  [
    "a dc command changes a variable in place",
    "data_copy, !g.s[0], d & dcscale, d, 3 & print, fix(*d.data_ptr), fix(getdata(0,0))",
    "3 6 9 12 1",
  ],
  [
    "a new pointer for a container",
    "data_copy, !g.s[0], d & p = ptr_new([5d,6]) & d.data_ptr = p & (*p)[0] = 8 & print, fix(getdcdata(d))",
    "8 6",
  ],
  [
    "an accumulator in a variable",
    "a = {accum_struct} & dcaccum, a, !g.s[0] & dcaccum, a, !g.s[0] & print, a.n & accumave, a, d, /quiet & print, fix(*d.data_ptr)",
    "2 1 2 3 4",
  ],
  ["an array of containers", "all = replicate(!g.s[0], 2) & all[1].scan_number = 8 & print, all.scan_number", "7 8"],
  ["output keywords and abbreviations", "stats, 1, 3, /ch, /q, ret=r & print, r.nchan, fix(r.mean)", "3 3"],
  [
    "_extra reaches a command",
    "pro thin, _extra=e\nboxcar, 2, _extra=e\nend\nthin, /dec, other=1 & print, n_elements(getdata())",
    "2",
  ],
  ["the stack's pointer", "appendstack, [4,5] & print, (*!g.astack)[0:!g.acount-1]", "4 5"],
  ["g is !g at the prompt", "print, g.s[0].scan_number", "7"],
  ["a lone expression is printed", "!g.s[0].tsys", "20.0000"],
];

for (const [name, text, expected] of containerCases) {
  test(name, () => expect(words(sessionWithData().run(text))).toBe(expected));
}

test("GBTIDL's ortho_poly example removes a polynomial of order 7", () => {
  const { g, runScript } = createGuideSession();
  g.s[0] = new Spectrum(Float32Array.from({ length: 200 }, (_, i) => 3 + (i / 100 - 1) ** 7 - i / 50));
  runScript(`
    yy = *(!g.s[0].data_ptr)
    xx = dindgen(n_elements(yy))
    poly = ortho_fit(xx, yy, 7, cfit, rms)
    thefit = ortho_poly(xx,poly)
    *(!g.s[0].data_ptr) = *(!g.s[0].data_ptr) - thefit`);
  assertClose(g.s[0].data, new Float32Array(200), 1e-6);
});

test("only the built-in routines that GUIDE prefers share a name with a command", () => {
  const { guide, commands } = createGuideSession();
  expect(guide.builtins().flatMap(({ name, kind }) => (commands.find(name, kind) ? name : []))).toEqual([
    "help",
    "plot",
    "oplot",
  ]);
});

describe("a failed command", () => {
  const fail = () => {
    throw new UserError("No good.", "Try again.");
  };
  const modules = [
    {
      broken: defineCommand({
        name: "broken",
        summary: "Fails.",
        options: { ok: okOutput, ret: output({ help: "", fallback: 0 }) },
        run: fail,
      }),
      lost: defineCommand({ name: "lost", kind: "function", summary: "Fails.", run: fail }),
    },
  ];
  const cases = [
    ["lets a script go on, and counts", "broken\nprint, 1", "1", 1],
    ["does not count when its outcome is taken", "broken, ok=ok\nprint, ok", "0", 0],
    ["leaves no earlier result behind", "r = 5 & broken, ret=r & print, fix(r)", "0", 1],
    ["gives -1 from a function", "print, lost()", "-1", 1],
  ];
  for (const [name, program, printed, failures] of cases) {
    test(name, () => {
      const { runScript, guide, warnings } = createGuideSession({ modules });
      expect([words(runScript(program)), guide.failureCount]).toEqual([printed, failures]);
      expect(warnings).toEqual([expect.stringMatching(/script\.pro:1: No good\. Try again\./)]);
    });
  }

  test("stops a typed line", () => {
    const { run, takeOutput } = createGuideSession({ modules });
    assertUserError(() => run("broken & print, 1"), /^No good\. Try again\.$/);
    expect(takeOutput()).toBe("");
  });

  test("but an unknown keyword is an error of the language, which stops a script", () => {
    assertUserError(
      () => createGuideSession({ modules }).runScript("broken, /nope\nprint, 1"),
      /script\.pro:1: broken has no keyword nope/,
    );
  });
});

describe("a command that returns a promise", () => {
  function waitingSession() {
    const events = [];
    const run = async (_, { n }) => {
      await null;
      if (n < 0) throw new UserError("Negative.", "Be positive.");
      return events.push(n) * 10;
    };
    const declare = (kind) =>
      defineCommand({
        name: "slow",
        kind,
        summary: "Waits.",
        args: { n: integer({ help: "" }) },
        returns: "int32",
        run,
      });
    const session = createGuideSession({ modules: [[declare("procedure"), declare("function")]] });
    async function runWaiting(text) {
      const steps = session.guide.runLine(text);
      for (let step = steps.next(); !step.done;)
        step = await step.value.then(
          (value) => steps.next(value),
          (error) => steps.throw(error),
        );
      return words(session.takeOutput());
    }
    return { ...session, events, runWaiting };
  }

  test("is waited for inside loops, branches and routines", async () => {
    const { runWaiting, events } = waitingSession();
    const routine = "function both, n\nslow, n\nx = slow(n+1)\nreturn, x\nend";
    const loop =
      "for i=0,9 do begin\ncase i of\n0: slow, 100\n3: goto, out\nelse: begin & y = both(i*2) & print, y & end\nendcase\nendfor\nout: print, i";
    expect(await runWaiting(`${routine}\n${loop}`)).toBe("30 50 3");
    expect(events).toEqual([100, 2, 3, 4, 5]);
  });

  test("fails like any other", async () => {
    const { runWaiting, warnings } = waitingSession();
    await expect(runWaiting("slow, -1 & print, 1")).rejects.toThrow("Negative.");
    expect(await runWaiting("pro p\nslow, -1\nprint, 2\nend\np")).toBe("2");
    expect(warnings).toEqual([expect.stringContaining("Negative.")]);
  });

  test("is refused by name inside an expression", async () => {
    await expect(waitingSession().runWaiting("print, 1 + slow(1)")).rejects.toThrow(/slow .*must be waited for/);
  });

  test("makes the routine that calls it give TypeScript a promise", async () => {
    const { run, procs } = waitingSession();
    run("function later, n\nx = slow(n)\nreturn, x + 1\nend");
    await expect(procs.later(5)).resolves.toBe(11);
  });
});

describe("a user's routine", () => {
  const program = `
;+
; Scale some values. They are not changed.
; @param values {in}{required} What to scale.
; @keyword factor {in} By how much.
;-
function scaled, values, factor=factor
  return, values * (n_elements(factor) ? factor : 2)
end
pro measure, values, peak=peak
;+
; NAME:
;   MEASURE
; PURPOSE:
;   Find the peak
; INPUTS:
;-
  peak = max(values)
  values[0] = 0
end`;

  test("is called from TypeScript, which gets its result and outputs and keeps its own array", () => {
    const { runScript, procs } = createGuideSession();
    runScript(program);
    const values = Float64Array.of(5, 2);
    expect([...procs.scaled(values, { fac: 3 })]).toEqual([15, 6]);
    expect(procs.measure(values)).toEqual({ peak: 5 });
    expect(values[0]).toBe(5);
  });

  test("takes its help from its header", () => {
    const { runScript, commands } = createGuideSession();
    runScript(program);
    const { summary, args, options } = commands.find("scaled");
    expect([summary, args.values.settings.help, options.factor.settings.help]).toEqual([
      "Scale some values.",
      "What to scale.",
      "By how much.",
    ]);
    expect(commands.find("measure").summary).toBe("Find the peak");
  });

  test("replaces a command of its name, also for code that has run", () => {
    const { run } = sessionWithData();
    run("pro p\nhanning\nend\np");
    expect(words(run("pro hanning\nprint, 'mine'\nend\np"))).toBe("mine");
  });
});

describe("top-level variables", () => {
  test("keep their IDL types when TypeScript reads them", () => {
    const { run, guide } = createGuideSession();
    run("N = 7 & s = {k: 3L, m: indgen(2,2)}");
    expect([guide.variables.get("n"), [...guide.variables.get("s").m[1]]]).toEqual([7, [2, 3]]);
    expect(words(run("print, n/2, s.k/2"))).toBe("3 1");
  });

  test("show each language the other's changes", () => {
    const { run, guide } = createGuideSession();
    const list = [1, 2];
    guide.variables.set("myList", list);
    expect(words(run("print, fix(MYLIST)"))).toBe("1 2");
    expect(guide.variables.get("myList")).toBe(list);
    list.push(3);
    run("mylist[0] = total(mylist)");
    expect([...guide.variables.get("myList")]).toEqual([6, 2, 3]);
    expect(guide.variables.names()).toEqual(["myList"]);
  });

  test("may hold any TypeScript value, and GUIDE calls functions and methods", () => {
    const { run, guide } = createGuideSession();
    const date = new Date(1000);
    guide.variables.set("date", date);
    guide.variables.set("half", (x) => x / 2);
    expect(words(run("other = date & print, half(7), date->getTime()"))).toBe("3.5000000 1000.0000");
    expect(guide.variables.get("other")).toBe(date);
  });

  test("that differ only in case are never confused", () => {
    const { run, guide } = createGuideSession();
    guide.variables.set("t", 1);
    guide.variables.set("T", 2);
    expect(words(run("print, fix(T)") + run("print, fix(t)"))).toBe("2 1");
    assertUserError(() => run("print, t + T"), /cannot tell t from T/);
    expect([guide.variables.get("t"), guide.variables.get("T")]).toEqual([1, 2]);
  });
});

describe("the language of a line", () => {
  const { guide } = createGuideSession();
  const isDeclared = (name) => name === "declared";
  const guideLines = [
    "ave", "AVE ; now", "getps, 32, plnum=", "delete, 3", "x = 7/2", "x = {a: 1}", "x[0] += 1", "i++", "x = sqrt(2)", "x = r.mean",
    "!g.frozen = 1", "!g.s[0].tsys", "(*!g.s[0].data_ptr)[5:9] = 0", "x = !g.s(0).tsys", "if (x) then print, 1", "if x then begin",
    "while (x) do x--", "for i=0,3 do begin", "switch (x) of", "function f, x", "pro p", "endfor", "@file", ".com file", ".r file", "$ls",
    "; comment", "x = 1 + $", "freeze & getps, 1", "x = !pi *", "!x.style = 1",
  ]; // prettier-ignore
  const typeScriptLines = [
    "x", "getps(32, { plnum: 1 })", "r = stats(1, 2)", "x = getchunk({ scan: 1 })", "declared = 7/2", "x = list.map(f)", "x = a.b()",
    "x = Math.PI", "w = workspace", "x = true", "x = !y", "x = 2 ** 3", "x = `a`", "x = (a) => a", "x == 3", "const x = !g.frozen", "g.nfit = 3",
    "if (x) { y() }", "if (!g.frozen) show()", "if (x) p.then(f)", "for (const x of y) {", "while (x) x--", "function f(x) {",
    "switch (x) {", "delete a.b", "[1, 2]", "1 + 1", "x = new Date()", "x = await f()", ".load x.ts", "// comment", "x = parseInt('1')",
  ]; // prettier-ignore
  for (const line of guideLines) test(`GUIDE: ${line}`, () => expect(guide.claims(line, isDeclared)).toBe(true));
  for (const line of typeScriptLines)
    test(`TypeScript: ${line}`, () => expect(guide.claims(line, isDeclared)).toBe(false));

  const endings = {
    "if x then begin": true,
    "pro p\nprint, 1": true,
    "print, 1, $": true,
    "x = 1 &$": true,
    "pro p\nend": false,
    "x = (1": false,
  };
  for (const [text, incomplete] of Object.entries(endings)) {
    test(`${incomplete ? "waits for more after" : "takes"} ${JSON.stringify(text)}`, () =>
      expect(guide.isIncomplete(text)).toBe(incomplete));
  }
});

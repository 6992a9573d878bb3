import fc from "fast-check";
import { NamedResults } from "../../src/workspace/results";
import { createGuideSession } from "../support/guide";
import { sampleSpectrum } from "../support/kept-spectra";

const LIST_METHODS = [Symbol.iterator, "concat", "filter", "find", "findIndex", "flat", "join", "map", "slice", "some"];

/** How many elements `work` passes over in lists, and looks up in maps. */
function elementsVisited(work) {
  let count = 0;
  const counting = (holder, name, sizeOf) => {
    const original = holder[name];
    holder[name] = function (...args) {
      count += sizeOf(this, args[0]);
      return original.apply(this, args);
    };
    return () => (holder[name] = original);
  };
  const restorers = [
    ...LIST_METHODS.map((name) => counting(Array.prototype, name, (list) => list.length)),
    counting(Int32Array.prototype, "set", (_, source) => source.length),
    counting(Map.prototype, "get", () => 1),
  ];
  work();
  const visited = count;
  restorers.forEach((restore) => restore());
  return visited;
}

const loops = {
  bias: ({ procs }) => procs.bias(1),
  "a change in place": ({ procs, g }) => procs.dcbias(g.s[0], 1),
  "a shift in place": ({ procs, g }) => procs.dcshift(g.s[0], 0),
  "a library method": ({ g }) => (g.s[0] = g.s[0].smooth("boxcar", 1)),
  "a change that is then accumulated": ({ procs }) => [procs.bias(1), procs.accum()],
  "a change that is undone": ({ procs }) => [procs.bias(1), procs.bias(1), procs.undo()],
  "the calculator": ({ procs }) => procs.rpn("#0 1 + >#0 drop"),
  addresult: ({ procs }, i) => procs.addresult(`r${10_000 + i}`, i),
  "a result with a made-up name": ({ workspace: { results } }) => results.add(results.unusedName("average"), 1),
  appendstack: ({ procs }, i) => procs.appendstack([i]),
};

for (const [name, step] of Object.entries(loops)) {
  test(`a late call costs what an early one did: ${name}`, () => {
    const session = createGuideSession();
    session.g.s[0] = sampleSpectrum();
    const repeat = (from, to) => {
      for (let i = from; i < to; i++) step(session, i);
    };
    repeat(0, 110);
    const early = elementsVisited(() => repeat(110, 120));
    repeat(120, 410);
    // A single pass over all that came before would add 3,000.
    expect(elementsVisited(() => repeat(410, 420)) - early).toBeLessThan(1000);
  });
}

test("a long history is whole and in order, and copies go their own ways", () => {
  const original = sampleSpectrum();
  for (let i = 0; i < 50_000; i++) original.addToHistory(`step ${i}`);
  const copy = original.with();
  copy.addToHistory("copied");
  original.addToHistory("kept");
  expect([copy.history.length, copy.history[0], copy.history.slice(-2)]).toEqual([
    50_001,
    "step 0",
    ["step 49999", "copied"],
  ]);
  expect({ ...original }.history.slice(-2)).toEqual(["step 49999", "kept"]);
});

test("results behave as a list of names does, and any earlier state can be put back", () => {
  const name = fc.constantFrom("a", "ab", "abc", "b", "a1");
  const follows = (edits) => {
    const results = new NamedResults();
    const listed = () => results.list().map((result) => [result.name, result.value]);
    let model = [];
    const past = edits.map(([verb, first, second], value) => {
      const has = (wanted) => model.some(([held]) => held === wanted);
      const replaced = (by) => model.flatMap((entry) => (entry[0] === first ? by(entry) : [entry]));
      if (verb === "add") {
        results.add(first, value);
        model = has(first) ? replaced(() => [[first, value]]) : [...model, [first, value]];
      } else if (verb === "remove" && has(first)) {
        results.remove(first);
        model = replaced(() => []);
      } else if (has(first) && !has(second)) {
        results.rename(first, second);
        model = replaced((entry) => [[second, entry[1]]]);
      }
      expect(listed()).toEqual(model);
      return { state: results.state, model };
    });
    for (const earlier of past) {
      results.state = earlier.state;
      expect(listed()).toEqual(earlier.model);
    }
  };
  const edit = fc.tuple(fc.constantFrom("add", "add", "remove", "rename"), name, name);
  fc.assert(fc.property(fc.array(edit, { maxLength: 20, size: "max" }), follows), { seed: 1, numRuns: 40 });
});

test("a made-up name is the first that is free", () => {
  const results = new NamedResults();
  for (let i = 0; i < 3; i++) results.add(results.unusedName("mean"), i);
  results.remove("mean2");
  expect(results.unusedName("mean")).toBe("mean2");
});

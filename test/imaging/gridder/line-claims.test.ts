import fc from "fast-check";
import { claimBand, claimLine } from "../../../src/imaging/gridder/line-claims";

/** Threads that take one step at a time, in a given order. Returns the lines that each gridded, and the bands begun. */
function share(lineCount, threadCount, turns) {
  const taken = new Int32Array(new SharedArrayBuffer(4 * lineCount));
  const threads = Array.from({ length: threadCount }, () => ({ lines: [], next: undefined, isDone: false }));
  let bandCount = 0;
  const step = (thread) => {
    if (thread.next === undefined) {
      thread.next = claimBand(taken)?.[0];
      thread.isDone = thread.next === undefined;
      if (!thread.isDone) bandCount++;
      return;
    }
    thread.lines.push(thread.next);
    thread.next = claimLine(taken, thread.next + 1) ? thread.next + 1 : undefined;
  };
  for (let turn = 0; threads.some(({ isDone }) => !isDone); turn++) {
    const thread = threads[(turns[turn] ?? turn) % threadCount];
    if (!thread.isDone) step(thread);
  }
  return { lines: threads.map(({ lines }) => lines), bandCount };
}

test("every line is gridded once, however the threads take turns", () => {
  const turns = fc.array(fc.nat(7), { maxLength: 300, size: "max" });
  const property = fc.property(fc.integer({ min: 1, max: 90 }), fc.integer({ min: 1, max: 8 }), turns, (...given) => {
    const { lines } = share(...given);
    expect(lines.flat().sort((a, b) => a - b)).toEqual([...Array(given[0]).keys()]);
  });
  fc.assert(property, { numRuns: 300 });
});

test("one thread makes one band, and a thread that starts late takes half of what is left", () => {
  expect(share(100, 1, []).bandCount).toBe(1);
  const { lines, bandCount } = share(100, 2, new Array(19).fill(0));
  expect([lines[0].length, lines[1].length, bandCount]).toEqual([60, 40, 2]);
});

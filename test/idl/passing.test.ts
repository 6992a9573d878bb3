import { createGuideSession, words } from "../support/guide";

// Channel 2 holds the only line, and channel 4 is the reference.
const SETUP = "d = data_new([0., 0, 1, 0, 0, 0, 0, 0]) & d.reference_channel = 4 & d.frequency_interval = 1";
const report = (dc) => `print, where(*${dc}.data_ptr eq 1), fix(${dc}.reference_channel)`;

test.each([
  { given: "a variable", setup: "", dc: "d", printed: "5 7" },
  { given: "a pointer's target", setup: "p = ptr_new(d)", dc: "(*p)", argument: "*p", printed: "5 7" },
  { given: "a buffer", setup: "set_data_container, d", dc: "!g.s[0]", printed: "5 4" },
  { given: "an element", setup: "chunk = [data_new([1.]), d]", dc: "chunk[1]", printed: "5 4" },
  { given: "a field", setup: "pair = {on: d}", dc: "pair.on", printed: "5 4" },
])("dcshift moves the data of $given, and the header only by reference", ({ setup, dc, argument = dc, printed }) => {
  const { run } = createGuideSession();
  run(`freeze & ${SETUP} & ${setup}`);
  expect(words(run(`dcshift, ${argument}, 3 & ${report(dc)}`))).toBe(printed);
});

test("dcshift leaves the other elements of a chunk alone, and undo reverses it on a buffer", () => {
  const { run } = createGuideSession();
  run(`freeze & ${SETUP} & data_copy, d, e & chunk = [d, e] & set_data_container, e & dcshift, chunk[0], 3`);
  expect(words(run(`dcshift, !g.s[0], 3 & undo & ${report("chunk[1]")} & ${report("!g.s[0]")}`))).toBe("2 4 2 4");
});

test("the other routines keep the header of an element true", () => {
  const { run } = createGuideSession();
  run(`freeze & ${SETUP} & set_data_container, d & dcinvert, !g.s[0]`);
  expect(words(run(report("!g.s[0]")))).toBe("5 3");
});

test.each([
  ["seq(1, 5)", "LONG", "0 1 1 2 2"],
  ["seq(1., 5.)", "FLOAT", "0.500000 1.00000 1.50000 2.00000 2.50000"],
  ["seq(1, 3.)", "FLOAT", "0.500000 1.00000 1.50000"],
  ["seq(1, 3, 2d)", "DOUBLE", "0.50000000 1.5000000"],
])("%s is %s, as its arguments are", (call, type, halves) => {
  expect(words(createGuideSession().run(`print, typename(${call}) & print, ${call}/2`))).toBe(`${type} ${halves}`);
});

import fc from "fast-check";
import { PythonFloat, parsePythonJson, stringifyPythonJson } from "../../src/hardware/python-json";

const cases = [
  { name: "bare words", text: "[NaN,Infinity,-Infinity]", value: [NaN, Infinity, -Infinity] },
  { name: "integers past 2^53", text: "[9007199254740993,9007199254740991]", value: [2n ** 53n + 1n, 2 ** 53 - 1] },
  { name: "long fractions and large floats", text: "[0.12345678901234566,1e+20]", value: [0.12345678901234566, 1e20] },
  { name: "a bare word alone", text: "NaN", value: NaN },
  { name: "words in strings", text: '{"NaN":"a \\" NaN \\\\","x":NaN}', value: { NaN: 'a " NaN \\', x: NaN } },
];

for (const { name, text, value } of cases) {
  test(`Python's JSON: ${name}`, () => {
    expect(parsePythonJson(text)).toEqual(value);
    expect(stringifyPythonJson(value)).toBe(text);
  });
}

test("typed arrays and big integers are sent as lists and digits", () => {
  expect(stringifyPythonJson([Float32Array.of(0.5, NaN), 2n ** 60n])).toBe("[[0.5,NaN],1152921504606846976]");
});

test("a whole float keeps its point, and a Buffer is a list", () => {
  expect(stringifyPythonJson([new PythonFloat(1001), new PythonFloat(0.5), Buffer.of(1)])).toBe("[1001.0,0.5,[1]]");
});

test.each([[() => 1], [Promise.resolve(1)], [new Map([[1, 2]])]])("%p is refused rather than emptied", (value) => {
  expect(() => stringifyPythonJson([value])).toThrow(TypeError);
});

test("deep nesting is refused", () => {
  expect(() => parsePythonJson("[".repeat(101) + "]".repeat(101))).toThrow(/nested more than 100/);
});

test("ordinary JSON reads as JSON.parse reads it, but for the rounding of integers", () => {
  const rounded = (value) => JSON.stringify(value, (_, item) => (typeof item === "bigint" ? Number(item) : item));
  const agrees = (text) => expect(rounded(parsePythonJson(text))).toBe(rounded(JSON.parse(text)));
  fc.assert(fc.property(fc.json({ maxDepth: 4 }), agrees), { seed: 7, numRuns: 200 });
});

import { matchesWildcards, wildcardTest } from "../../src/support/wildcards";
import { assertUserError } from "./assertions";

test.each([
  ["", "", true],
  ["*", "", true],
  ["?", "", false],
  ["NGC*", "NGC253", true],
  ["*a*b", "xaxbab", true],
  ["*a*b", "xaxba", false],
  ["W?", "W49", false],
  ["[CII]*", "[CII] 158", true],
  ["[CII]", "C", false],
])("the plain pattern %j on %j is %s", (pattern, text, expected) => {
  expect(matchesWildcards(pattern, text)).toBe(expected);
});

test.each([
  ["[a-c]?*.fits", "b1.fits", {}, true],
  ["[!a-c]*", "b1", {}, false],
  ["a\\*", "a*", {}, true],
  ["a\\*", "ab", {}, false],
  ["ngc*", "NGC253", {}, false],
  ["ngc*", "NGC253", { foldCase: true }, true],
])("the shell pattern %j on %j with %j is %s", (pattern, text, options, expected) => {
  expect(wildcardTest(pattern, options)(text)).toBe(expected);
});

test("a reversed range is refused", () => assertUserError(() => wildcardTest("[z-a]"), /Cannot read the pattern/));

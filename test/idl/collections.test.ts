// What programs/language/collections.pro cannot compare with GDL: mistakes, and the prompt.
import { createGuideSession, words } from "../support/guide";
import { runLines } from "../shell/support";

test.each([
  ["l = list(1) & print, l[1]", /Subscript 1 is out of range/],
  ["l = list(1) & print, l['a']", /cannot be subscripted with STRING/],
  ["h = hash('a', 1) & print, h['A']", /no key "A"/],
  ["h = hash(['a', 'b'], [1, 2, 3])", /differ in number/],
  ["l = list([1, 2], [3]) & print, l.toarray()", /Cannot join|differ in size/],
  ["l = list(1) & print, l eq l", /cannot take the operator eq/],
  ["l = list(1) & print, l.sort()", /list::sort is not supported/],
  ["print, where(list(0, 1))", /cannot take a list/],
  ["l = list() & print, l.remove()", /is empty/],
])("%s is refused", (program, message) => {
  expect(() => createGuideSession().run(program)).toThrow(message);
});

test("an array named list still takes subscripts in parentheses", () => {
  expect(words(createGuideSession().runScript("list = [7, 8, 9]\nprint, list(1), list([0, 2])\nend"))).toBe("8 7 9");
});

test("a dot calls a method of the user's class, and subscripts a field inside its methods", () => {
  const program = `function rack::item, i & return, self.items(i) & end
    pro rack::put, i, value & self.items(i) = value & end
    pro rack__define & void = {rack, items: intarr(3)} & end
    r = obj_new('rack') & r.put, 1, 7 & print, r.item(1)
    end`;
  expect(words(createGuideSession().runScript(program))).toBe("7");
});

test("at the prompt, a dot is IDL's for a list or hash and TypeScript's for anything else", () => {
  const lines = ["l = list(4, 5)", "l.add, 6", "n = l.count()", "n", "h = hash('a', 2)", "h['a']", "l.count()"];
  const { stdout } = runLines([...lines, "const t = 'ab'", "u = t.toUpperCase()", "print, u"]);
  expect(words(stdout)).toBe("3 2 3 AB");
});

test("print writes an entry to a line, and an empty list is not set", () => {
  expect(createGuideSession().run("print, hash('one', 1., 'two', 'b')")).toMatch(/^one: {7}1.00000\ntwo: b\s*$/);
  expect(words(createGuideSession().run("print, list(1, 2.5), format='(I2, F5.1)'"))).toBe("1 2.5");
  expect(words(createGuideSession().run("print, keyword_set(list()), keyword_set(list(0))"))).toBe("0 1");
});

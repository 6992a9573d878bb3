import { reflowed } from "../../../src/shell/help/columns";

test.each([
  ["two columns", "| Unit | Meaning |\n| --- | --- |\n| Ta\\* | a \\| b |\n", "Unit | Meaning\n- Ta* | a | b\n"],
  ["three columns", "| | Old | New |\n|---|---|---|\n| Tsys | 1 | 2 |\n", "- Tsys | Old: 1 | New: 2\n"],
])("a table of %s reads as a list", (_, table, expected) => {
  expect(reflowed(`One\nline.\n\n${table}\nAfter.`, 80)).toBe(`One line.\n\n${expected}\nAfter.`);
});

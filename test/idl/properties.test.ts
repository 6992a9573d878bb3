// Seeded, so that a failure can be repeated.
import fc from "fast-check";
import { parseLoneExpression, parseProgram } from "../../src/idl/syntax/parser";
import { Source } from "../../src/idl/source";
import { formattedLines } from "../../src/idl/text/format-writer";
import { long } from "../../src/idl/values/values";
import { UserError } from "../../src/support/user-error";
import { createGuideSession } from "../support/guide";
import { expressionText, expressionTrees, OPERATOR_LEVELS, programs } from "../support/idl-programs";

const check = (arbitrary, predicate, numRuns) => fc.assert(fc.property(arbitrary, predicate), { seed: 8, numRuns });

function resultOrUserError(work) {
  try {
    work();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  }
}

function plainTree(node) {
  if (node.kind === "group") return plainTree(node.inner);
  return node.kind === "variable"
    ? node.name
    : { operator: node.operator, left: plainTree(node.left), right: plainTree(node.right) };
}

const trees = expressionTrees(["a", "b", "c"], OPERATOR_LEVELS.flat());

test("an expression written with the fewest parentheses parses back to its tree", () => {
  check(
    trees,
    (tree) => void expect(plainTree(parseLoneExpression(new Source(expressionText(tree))))).toEqual(tree),
    500,
  );
});

test("case, blanks, continuations and comments do not change the tree", () => {
  const gaps = fc.infiniteStream(fc.constantFrom(" ", "\t ", " $\n", " $\\ text\n ", " $ ; it's\n; more\n"));
  check(
    fc.tuple(trees, gaps),
    ([tree, gap]) => {
      const text = expressionText(tree)
        .toUpperCase()
        .replaceAll(" ", () => gap.next().value);
      expect(plainTree(parseLoneExpression(new Source(`${text} ; done`)))).toEqual(tree);
    },
    300,
  );
});

test("any text survives being written as a string", () => {
  check(
    fc.tuple(fc.string(), fc.constantFrom("'", '"')),
    ([text, quote]) => {
      const literal = quote + text.replaceAll(quote, quote + quote) + quote;
      expect(parseLoneExpression(new Source(literal))).toEqual({ kind: "string", value: text });
    },
    500,
  );
});

test("a fused array expression equals the same on each element alone", () => {
  const { run, guide } = createGuideSession();
  run(
    "f = randomn(1,300)*9 & d = randomn(2,280,/double) & k = fix(randomn(3,290)*9000) & l = long(randomn(4,300)*1e8)",
  );
  const operators = ["+", "-", "*", "/", "<", ">", "gt", "mod"];
  check(
    expressionTrees(["f@", "d@", "k@", "l@", "0.1", "3"], operators),
    (tree) => {
      const text = `f@*0 + (${expressionText(tree)})`;
      run(`whole = double((${text.replaceAll("@", "")})[77]) & alone = double(${text.replaceAll("@", "[77]")})`);
      expect(guide.variables.get("whole")).toBe(guide.variables.get("alone"));
    },
    200,
  );
});

describe("bad input gives a result or a clear error", () => {
  const { guide, run } = createGuideSession();
  const WORDS = `if then else begin end endif for do while repeat until case of switch pro function return goto common x
    print not eq mod 1 2.5d 'a "7 !g !pi , & $ \n ; : = ( ) [ ] { } . -> * / ^ ++ -- ? ~ @ # \\ \0 é`.split(/ +/);

  const parseAndClassify = (text) => {
    resultOrUserError(() => parseProgram(new Source(text)));
    expect([typeof guide.claims(text), typeof guide.isIncomplete(text)]).toEqual(["boolean", "boolean"]);
  };

  test("random characters", () => check(fc.string({ unit: "binary-ascii" }), parseAndClassify, 1000));

  test("random tokens", () => {
    check(fc.array(fc.constantFrom(...WORDS), { maxLength: 14 }), (tokens) => parseAndClassify(tokens.join(" ")), 3000);
  });

  test("damaged programs", () => {
    const damage = fc.tuple(fc.constantFrom(...programs), fc.nat(5000), fc.nat(30), fc.constantFrom("", ...WORDS));
    check(
      damage,
      ([{ text }, place, length, insert]) => {
        const start = place % text.length;
        resultOrUserError(() => parseProgram(new Source(text.slice(0, start) + insert + text.slice(start + length))));
      },
      200,
    );
  });

  test("random formats", () => {
    const pieces = fc.constantFrom(..."AIFEGXTZH()/:$,.-+0139%'\"\\ ", "999", '%"%');
    check(
      fc.array(pieces, { maxLength: 10 }),
      (format) => resultOrUserError(() => formattedLines(`(${format.join("")})`, [long(-1), "a"])),
      3000,
    );
  });

  const ODD_VALUES =
    `0 1 3 (-1) 2.5 1d30 !values.f_nan 200b '' 'a[' '3' [1,2,3] [0.] findgen(3,2) ['a','b'] {a:1} [{a:1},{a:2}]
    ptr_new() ptr_new(1) complex(1,2) [complex(1,2),3] !null missing !g.s[0] !g.lineio`.split(/\s+/);
  const odd = fc.constantFrom(...ODD_VALUES);

  test("odd operands, subscripts and stores", () => {
    const forms = [...[...OPERATOR_LEVELS.flat(), "xor", "#", "&&"].map((operator) => `x = A ${operator} B`), "x = [A, B]", "x = [[A], [B]]", "x = -A", "x = not A", "x = ~A",
      "x = (A)[B]", "x = (A)[B:C]", "x = (A)[B, C]", "x = A & x[B] = C", "x = A & x[B, 0] = C", "x = {a: A} & x.a = B", "x = A & x.a[B] = C", "x = (A).(B)", "x = *(A)", "print, A, B", "help, A", "x = (A)->go()"]; // prettier-ignore
    check(
      fc.tuple(fc.constantFrom(...forms), odd, odd, odd),
      ([form, A, B, C]) => {
        resultOrUserError(() => run(form.replace(/[ABC]/g, (letter) => ({ A, B, C })[letter])));
      },
      4000,
    );
  });

  test("odd arguments to every built-in function that touches no file", () => {
    const functions = guide
      .builtins()
      .filter(({ name, kind }) => kind === "function" && !/file|path|execute|call_|snapshot|tvread/.test(name));
    check(
      fc.tuple(fc.constantFrom(...functions), fc.array(odd, { maxLength: 4 }), fc.nat(20), odd),
      ([{ name, keywords }, args, chosen, value]) => {
        const keyword = chosen < keywords.length ? [`${keywords[chosen]}=${value}`] : [];
        resultOrUserError(() => run(`delvar, missing & x = ${name}(${[...args, ...keyword]}) & help, x`));
      },
      8000,
    );
  });
});

// Users' programs depend on every name here. A name may be added to the snapshot, but never taken out of it.
import fs from "node:fs";
import path from "node:path";
import { libraryPage } from "../scripts/library-page.cjs";
import { PublicApi } from "../scripts/public-api.cjs";
import { signatureText } from "../src/commands/guide-text";
import * as library from "../src/index";
import { ROOT } from "./support/files";
import { runGbt } from "./support/processes";
import { createSession } from "./support/session";

const lines = (names) => `\n${names.toSorted().join("\n")}\n`;

test("commands, with their arguments and keywords", () => {
  const signatures = createSession()
    .commands.all()
    .map((command) => signatureText(command));
  expect(lines(signatures)).toMatchSnapshot();
});

test("fields of g and of a container", () => {
  const { g } = createSession();
  expect(lines([...Object.keys(g), ...Object.keys(g.s[0]).map((field) => `s.${field}`)])).toMatchSnapshot();
});

test("values that the library exports", () => {
  expect(lines(Object.keys(library))).toMatchSnapshot();
});

describe("the library as an editor sees it", () => {
  let api;
  beforeAll(() => (api = new PublicApi()));

  test("types that it exports", () => {
    expect(lines(api.exports.flatMap(({ name, isValue }) => (isValue ? [] : name)))).toMatchSnapshot();
  });

  test("signatures of its functions, and members of its classes and types", () => {
    const texts = api.exports.flatMap(({ name, texts, members }) => [
      ...texts,
      ...members.flatMap((member) => member.texts.map((text) => `${name}.${text}`)),
    ]);
    expect(lines(texts)).toMatchSnapshot();
  });

  test("every export and member is explained", () => expect(api.undocumented()).toEqual([]));

  test("every type that a signature names can be imported", () => expect(api.unexportedTypes()).toEqual([]));

  test("our own commands use nothing that is hidden from users", () => expect(api.internalUses()).toEqual([]));

  test("docs/library.md is what `npm run docs` writes", () => {
    expect(fs.readFileSync(path.join(ROOT, "docs/library.md"), "utf8")).toBe(libraryPage(api));
  });
});

test("flags of the command line", () => {
  const flagsOf = (...words) =>
    runGbt([...words, "--help"])
      .stdout.match(/(?<=^ {2}(-\w, )?)--?[a-z-]+/gim)
      .map((flag) => ["gbt", ...words, flag].join(" "));
  expect(lines([...flagsOf(), ...flagsOf("check"), ...flagsOf("player")])).toMatchSnapshot();
});

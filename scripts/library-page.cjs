// The library's reference page, from the signatures and doc comments that an editor shows.
const fs = require("node:fs");
const path = require("node:path");

const PREFACE = `# Library reference

Everything that \`import ... from "gbt"\` gives, by topic. The prompt knows the same names. For worked examples see
[data sets](data-sets.md), [spectra](spectrum.md) and [procedures](procedures.md). \`npm run docs\` generates this page
from the source, and an editor shows the same text.`;

/** A longer type says less than its explanation does. */
const MAX_TEXT_LENGTH = 400;

const shortened = (text) => (text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH)} ...` : text);

/** Comments are plain text, apart from `code` in backquotes. */
const plain = (text) => text.replace(/`[^`]*`|[*<$[]/g, (match) => (match.length > 1 ? match : `\\${match}`));

/** A file in api/ names its topic in its opening comment. */
function titleOf(topic) {
  const source = fs.readFileSync(path.join(__dirname, `../src/api/${topic}.ts`), "utf8");
  return /^\/\/ ([^.:\n]+)/.exec(source)?.[1] ?? topic;
}

/** Members that come from another export are named once, there. */
function membersText({ symbol, members }, exports) {
  const ownerOf = (member) => {
    const declaredIn = member.symbol.declarations[0].parent.symbol;
    return declaredIn === symbol ? undefined : exports.find((other) => other.symbol === declaredIn)?.name;
  };
  const owners = [...new Set(members.flatMap((member) => ownerOf(member) ?? []))];
  const rows = members
    .filter((member) => !ownerOf(member))
    .map(({ texts, doc }) => [texts.map((text) => `\`${shortened(text).replaceAll("`", "'")}\``).join(" "), plain(doc)])
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`);
  return [
    owners.length > 0 ? `It has members of ${owners.map((name) => `\`${name}\``).join(" and ")}.` : "",
    rows.length > 0 ? ["| Member | Meaning |", "| --- | --- |", ...rows].join("\n") : "",
  ];
}

function section(entry, exports) {
  const code = entry.texts.length > 0 ? ["```ts", ...entry.texts.map(shortened), "```"].join("\n") : "";
  return [`### ${entry.name}`, plain(entry.doc), code, ...membersText(entry, exports)].filter(Boolean).join("\n\n");
}

function libraryPage({ exports }) {
  const topics = [...new Set(exports.map(({ topic }) => topic))].sort();
  const sections = topics.flatMap((topic) => {
    const entries = exports.filter((entry) => entry.topic === topic);
    const valuesFirst = entries.toSorted((a, b) => b.isValue - a.isValue);
    return [`## ${titleOf(topic)}`, ...valuesFirst.map((entry) => section(entry, exports))];
  });
  return `${[PREFACE, ...sections].join("\n\n")}\n`;
}

module.exports = { libraryPage };

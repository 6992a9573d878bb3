import { builtinsByGroup } from "./routine-table";

const PREFACE = `# IDL routines

\`npm run docs\` generates this page from the routines' declarations; \`help, smooth\` shows the same at the prompt. Each
routine does what its namesake in IDL or its library does, and accepts the keywords shown. Arguments in brackets may be
left out. [GBTIDL scripts](idl.md) describes the language, and the [command reference](reference.md) has GBTIDL's commands.`;

/** The heading for each folder of src/idl, in the order of the page. */
const HEADINGS: Record<string, string> = {
  builtins: "IDL",
  numerics: "Numerical methods",
  binary: "Binary files",
  graphics: "Graphics",
  libraries: "Libraries",
  toolbox: "GBTIDL's toolbox",
};

function sectionOf(group: string, signatures: string[]): string {
  const words = (group.split("/").at(-1) as string).replaceAll("-", " ");
  return `### ${words[0].toUpperCase()}${words.slice(1)}\n\n\`\`\`idl\n${signatures.sort().join("\n")}\n\`\`\``;
}

/** The page that lists every built-in routine, in Markdown. */
export function routinePage(): string {
  const groups = builtinsByGroup().filter(([, builtins]) => builtins.length > 0);
  const folderOf = (group: string) => group.split("/")[0];
  const folders = new Set([...Object.keys(HEADINGS), ...groups.map(([group]) => folderOf(group))]);
  const parts = [...folders].flatMap((folder) => {
    const sections = groups
      .filter(([group]) => folderOf(group) === folder)
      .map(([group, builtins]) =>
        sectionOf(
          group,
          builtins.map(({ signature }) => signature),
        ),
      );
    return sections.length > 0 ? [`## ${HEADINGS[folder] ?? folder}`, ...sections] : [];
  });
  return `${[PREFACE, ...parts].join("\n\n")}\n`;
}

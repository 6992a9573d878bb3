import fs from "node:fs";
import path from "node:path";
import { UserError } from "../../support/user-error";
import type { Workspace } from "../../workspace/workspace";

/** Refuses to let a script change a file that is, under any name, part of the input of either mode. */
export function requireNotInput({ input, output }: Workspace, file: string): void {
  output.requireNotInput(file);
  const statOf = (name: string) => (fs.existsSync(name) ? fs.statSync(name, { bigint: true }) : undefined);
  const own = statOf(file);
  const { continuumPath } = input.state;
  if (!own || continuumPath === "") return;
  const inputs = statOf(continuumPath)?.isDirectory()
    ? fs
        .readdirSync(continuumPath)
        .flatMap((name) => (/\.fits(\.gz)?$/i.test(name) ? path.join(continuumPath, name) : []))
    : [continuumPath];
  if (inputs.map(statOf).some((stat) => stat?.dev === own.dev && stat.ino === own.ino))
    throw new UserError(
      `${file} is open as input, and input files are never written to.`,
      "Choose another output file.",
    );
}

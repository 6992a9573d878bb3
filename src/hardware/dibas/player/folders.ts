// The only two places where a request names a path. Each is held inside its folder, links included.
import fs from "node:fs";
import path from "node:path";
import { requireOwnFile } from "../../../sdfits/write/own-file";
import { explainingFileErrors } from "../../../support/file-errors";
import { PythonException, requireText } from "../../python-signature";

/** `DATA/PROJECT/PROJECT.raw.vegas/PROJECT.raw.vegas.A.fits`, as at the observatory. The folders are made. */
export function bankFile(dataFolder: string, project: string, bank: string): string {
  const names = [project, `${project}.raw.vegas`, `${project}.raw.vegas.${bank.slice(-1)}.fits`];
  const file = path.join(dataFolder, ...names);
  explainingFileErrors("write", file, () => {
    for (const depth of [1, 2, 3]) {
      const step = path.join(dataFolder, ...names.slice(0, depth));
      if (fs.lstatSync(step, { throwIfNoEntry: false })?.isSymbolicLink()) {
        throw new PythonException("IOError", `${step} is a link, which the simulated bank does not follow`);
      }
    }
    if (fs.existsSync(file)) requireOwnFile(file, "raw");
    fs.mkdirSync(path.dirname(file), { recursive: true });
  });
  return file;
}

/** A file in the folder of the configuration that the bank was started with. */
export function configFileNamed(name: unknown, startedWith: string | undefined): string {
  if (startedWith === undefined) throw new PythonException("IOError", "This bank was started without --config");
  const folder = path.dirname(path.resolve(startedWith));
  const file = path.resolve(folder, requireText("filename", name, 4096));
  const isInside = (inner: string, outer: string) => inner.startsWith(path.join(outer, path.sep));
  if (isInside(file, folder) && fs.existsSync(file) && isInside(fs.realpathSync(file), fs.realpathSync(folder))) {
    return file;
  }
  throw new PythonException("IOError", `No such file in the configuration folder ${folder}`);
}

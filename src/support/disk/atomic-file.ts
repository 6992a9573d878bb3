import fs from "node:fs";
import path from "node:path";
import { withCleanup } from "../cleanup";
import { explainingFileErrors } from "../file-errors";
import { isFitsFile } from "./file-start";
import { processExists } from "../processes";
import { UserError } from "../user-error";

export interface AtomicOptions {
  /** For a file that carries earlier work on: it reaches the disk before the old one goes, in case the power fails. */
  readonly durable?: boolean;
}

/**
 * Gives `write` a descriptor. The file appears whole or not at all, whatever stops the process.
 * A FITS file is only ever replaced by another.
 */
export function writeAtomically<T>(file: string, write: (descriptor: number) => T, { durable }: AtomicOptions = {}): T {
  return explainingFileErrors("write", file, () => {
    const existing = fs.statSync(file, { throwIfNoEntry: false });
    // A rename would replace a device or pipe, such as /dev/stdout, instead of writing to it.
    if (existing && !existing.isFile()) return withDescriptor(fs.openSync(file, "w"), write);
    if (existing) fs.accessSync(file, fs.constants.W_OK);
    const target = existing ? fs.realpathSync(file) : file;
    const temporary = startTemporaryFile(target);
    const descriptor = fs.openSync(temporary, "w+", existing?.mode);
    return withCleanup(
      () => fs.rmSync(temporary, { force: true }),
      () => {
        const result = withDescriptor(descriptor, () => {
          // The umask would take a shared file away from the rest of its group.
          if (existing) attempt(() => fs.fchmodSync(descriptor, existing.mode));
          if (existing) attempt(() => fs.fchownSync(descriptor, -1, existing.gid));
          const written = write(descriptor);
          if (durable) fs.fsyncSync(descriptor);
          return written;
        });
        if (existing && isFitsFile(target) && !isFitsFile(temporary))
          throw new UserError(`${file} is a FITS file, which text and figures never replace.`, "Choose another name.");
        fs.renameSync(temporary, target);
        return result;
      },
    );
  });
}

/** Names this process's temporary file, and removes those that killed processes left of the same target. */
export function startTemporaryFile(target: string): string {
  if (["table.dat", "table.info"].every((name) => fs.existsSync(path.join(path.dirname(target), name)))) {
    throw new UserError(`${target} lies inside a CASA table, where gbt writes nothing.`, "Choose a name outside it.");
  }
  attempt(() => {
    for (const name of fs.readdirSync(path.dirname(target))) {
      const pid = Number(/\.(\d+)\.part$/.exec(name)?.[1]);
      if (!(pid > 0)) continue;
      const scrap = temporaryFile(target, pid);
      if (name === path.basename(scrap) && !processExists(pid)) fs.rmSync(scrap, { force: true });
    }
  });
  return temporaryFile(target);
}

/** For housekeeping that a file system may refuse, and that the write does not depend on. */
function attempt(work: () => void): void {
  try {
    work();
  } catch {
    // The write itself reports what matters.
  }
}

/** Where a process prepares a file. */
export function temporaryFile(target: string, pid = process.pid): string {
  return path.join(path.dirname(target), `.${path.basename(target)}.${pid}.part`);
}

export function writeFileAtomically(file: string, content: string | Uint8Array, options?: AtomicOptions): void {
  writeAtomically(file, (descriptor) => fs.writeFileSync(descriptor, content), options);
}

/** Closes the descriptor when `use` ends, however it ends. */
export function withDescriptor<T>(descriptor: number, use: (descriptor: number) => T): T {
  return withCleanup(
    () => fs.closeSync(descriptor),
    () => use(descriptor),
  );
}

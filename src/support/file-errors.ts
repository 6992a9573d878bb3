import { UserError } from "./user-error";

const NO_PERMISSION = ["permission is denied", "Choose another place, or change the permissions."] as const;

const EXPLANATIONS: Record<string, readonly [cause: string, remedy: string]> = {
  ENOENT: ["there is no such file or folder", "Check the name and the folder."],
  ENOTDIR: ["part of the path is not a folder", "Check the name and the folder."],
  EISDIR: ["it is a folder", "Name a file."],
  ENAMETOOLONG: ["the name is too long", "Use a shorter name."],
  ELOOP: ["its links form a circle", "Mend the link."],
  EACCES: NO_PERMISSION,
  EPERM: NO_PERMISSION,
  EROFS: ["the disk is read-only", "Choose another place."],
  ENOSPC: ["the disk is full", "Free some space, or choose another place."],
  EDQUOT: ["the disk quota is used up", "Free some space, or choose another place."],
  EFBIG: ["the file would exceed the size limit", "Choose another place, or raise the limit."],
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Runs file-system work, turning the failures that users can mend into a UserError. */
export function explainingFileErrors<T>(verb: "read" | "write", file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const explanation = EXPLANATIONS[errorCode(error) ?? ""];
    if (!explanation) throw error;
    throw new UserError(`Cannot ${verb} ${file}: ${explanation[0]}.`, explanation[1], { cause: error });
  }
}

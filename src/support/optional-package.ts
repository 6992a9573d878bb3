import { createRequire } from "node:module";
import { UserError } from "./user-error";

/**
 * Loads one of the optional dependencies, which npm leaves out on request, or where it has no binary for them.
 * `purpose` begins a sentence: "Writing PNG".
 */
export function requireOptionalPackage<Package>(name: string, purpose: string, alternative?: string): Package {
  try {
    return createRequire(__filename)(name) as Package;
  } catch (cause) {
    const remedy = "Install gbt again with npm's --include=optional";
    throw new UserError(
      `${purpose} needs the optional package ${name}, which is not installed or does not load on this system.`,
      alternative ? `${remedy}, or ${alternative}.` : `${remedy}.`,
      { cause },
    );
  }
}

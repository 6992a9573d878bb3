// Writes docs/reference.md and docs/idl-routines.md from the declarations, and docs/library.md from doc comments.
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { ROOT } from "./files.mjs";
import { libraryPage } from "./library-page.cjs";
import { PublicApi } from "./public-api.cjs";

const { createSession, referenceText, routineText } = createRequire(import.meta.url)("../dist/gbt.cjs");
writeFileSync(path.join(ROOT, "docs/reference.md"), referenceText(createSession().commands));
writeFileSync(path.join(ROOT, "docs/idl-routines.md"), routineText());
writeFileSync(path.join(ROOT, "docs/library.md"), libraryPage(new PublicApi()));

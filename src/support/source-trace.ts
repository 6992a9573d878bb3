import fs from "node:fs";
import { SourceMap } from "node:module";
import path from "node:path";

const BUNDLED_PLACE = /(?<=at |\()([^()\n]+\.cjs):(\d+):(\d+)/g;

/** A stack trace with each place in a bundle replaced by its source file and line, such as `src/sky/time.ts:12:3`. */
export function sourceTrace(stack: string): string {
  const maps = new Map<string, SourceMap>();
  return stack.replace(BUNDLED_PLACE, (place, bundle: string, line: string, column: string) => {
    if (!fs.existsSync(`${bundle}.map`)) return place;
    const map = maps.get(bundle) ?? new SourceMap(JSON.parse(fs.readFileSync(`${bundle}.map`, "utf8")));
    maps.set(bundle, map);
    const entry = map.findEntry(Number(line) - 1, Number(column) - 1);
    if (!("originalSource" in entry)) return place;
    // The map names files from dist/.
    return `${path.posix.join("dist", entry.originalSource)}:${entry.originalLine + 1}:${entry.originalColumn + 1}`;
  });
}

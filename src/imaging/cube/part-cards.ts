// A cube's parts stand in the cards PRT1, PRT2 and so on. Each has a card with its id and name, and then its list of
// records in cards that begin with a plus sign.
import path from "node:path";
import type { FitsHeader } from "../../fits/header-parser";
import type { Card } from "../../fits/write-header";
import type { Part } from "../rows/parts";

const keywordAt = (index: number) => `PRT${index + 1}`;

export function partCards(parts: readonly Part[]): Card[] {
  const texts = parts.flatMap(({ id, name, records }) => [
    `${id} ${name}`,
    ...(records.match(/.{1,64}/g) ?? []).map((piece) => `+${piece}`),
  ]);
  return [
    ["NPARTS", parts.length, "parts that went in, listed in PRTn"],
    ...texts.map((text, index): Card => [keywordAt(index), text]),
  ];
}

/** A cube of format 1 lists no parts, so it counts as one, known by the id of its run. */
export function readParts(file: string, header: FitsHeader): Part[] {
  const parts: { id: string; name: string; records: string }[] = [];
  for (let index = 0; header.has(keywordAt(index)); index++) {
    const text = header.text(keywordAt(index)) ?? "";
    const [id, ...words] = text.split(" ");
    const last = parts.at(-1);
    if (last && text.startsWith("+")) last.records += text.slice(1);
    else parts.push({ id, name: words.join(" "), records: "" });
  }
  const runId = header.text("CUBEID");
  return parts.length === 0 && runId ? [{ id: runId, name: path.basename(file), records: "" }] : parts;
}

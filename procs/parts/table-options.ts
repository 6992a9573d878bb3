// The keywords of the commands that read tables of text.
import { choice, parameter } from "../../src/index";

export function tableColumn(holds: string) {
  const coerce = (given: unknown) =>
    typeof given === "string" || Number.isInteger(given) ? (given as string | number) : undefined;
  return parameter<string | number, { help: string }>(
    { expects: "a column's title in quotes, or its number from 1", coerce },
    { help: `The column of ${holds}: its title, or its number from 1.` },
  );
}

export const decimal = choice([".", ","], { help: "The decimal mark, if the numbers do not show it." });

// Prints the descriptions of boards, asked all at once, for a process that waits for them.
import fs from "node:fs";
import v8 from "node:v8";
import { UserError } from "../../support/user-error";
import { TuberConnection } from "./connection";
import { fetchDescription, type BoardObject } from "./description";

async function describe({ hostname, cbor, object }: BoardObject) {
  try {
    return { description: await fetchDescription(new TuberConnection(hostname, cbor), object) };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { problem: error.message, remedy: error.remedy };
  }
}

const boards: BoardObject[] = JSON.parse(fs.readFileSync(0, "utf8"));
void Promise.all(boards.map(describe)).then((answers) => process.stdout.write(v8.serialize(answers)));

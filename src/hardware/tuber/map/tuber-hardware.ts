import { UserError } from "../../../support/user-error";
import { DISCOVERY, type Arguments, type Discovery, type RemoteKeywords } from "../../remote";
import { Company, type TuberClient } from "../client";
import { directView } from "../connect";
import { resultOf } from "../connection";
import { openContext, type TuberContextBody, type TuberContext } from "../context";
import { RemoteHardware, type HardwareObject } from "./hardware-object";

/** A board, or a part of one, whose calls go to the board. */
export abstract class TuberHardware extends RemoteHardware {
  /** @internal */
  abstract get tuberClient(): TuberClient;

  /** @internal What tells the board which part is meant. */
  abstract get tuberKeywords(): RemoteKeywords;

  /** Queues the calls made on the context, and sends them as one request when the body ends or at `flush()`. */
  tuber_context(body: TuberContextBody): Promise<unknown[]>;
  tuber_context(keywords: RemoteKeywords, body: TuberContextBody): Promise<unknown[]>;
  tuber_context(keywords?: RemoteKeywords): TuberContext;
  tuber_context(...given: unknown[]): unknown {
    return openContext(this.tuberClient, this.tuberKeywords, given);
  }

  /** Has the board describe itself, after which all its properties and nested objects are plain values. */
  async tuber_resolve(): Promise<this> {
    await this.tuberClient.describe();
    return this;
  }

  /** The board's methods, or one method's description. */
  async help(method?: string): Promise<string> {
    return directView(this.tuberClient, {}).help(method);
  }

  /** @internal */
  get [DISCOVERY](): Discovery {
    return { names: async () => directView(this.tuberClient, {}).names(), help: (member) => this.help(member) };
  }

  /** @internal */
  remoteMember(name: string): unknown {
    return directView(this.tuberClient, this.tuberKeywords).member(name);
  }
}

/** Until the result is called, the members' boards describe themselves together if any of them must. */
export function formCompany(members: readonly HardwareObject[]): () => void {
  const clients = [...new Set(members.flatMap(clientIfAny))].filter(({ company }) => !company);
  const company = new Company(clients);
  for (const client of clients) client.company = company;
  return () => clients.forEach((client) => (client.company = undefined));
}

function clientIfAny(member: HardwareObject): TuberClient[] {
  try {
    return member instanceof TuberHardware ? [member.tuberClient] : [];
  } catch (error) {
    if (error instanceof UserError) return []; // A board with no address still has attributes.
    throw error;
  }
}

/** Calls a method on many parts with one request for each board, all boards at once. */
export function callOnBoards(parts: readonly TuberHardware[], method: string, given: Arguments): Promise<unknown>[] {
  const partsOfBoard = new Map<TuberClient, number[]>();
  const requests = parts.map(({ tuberClient, tuberKeywords }, index) => {
    if (!partsOfBoard.get(tuberClient)?.push(index)) partsOfBoard.set(tuberClient, [index]);
    return tuberClient.request(method, given, tuberKeywords);
  });
  const results: Promise<unknown>[] = new Array(parts.length);
  for (const [client, indices] of partsOfBoard) {
    const batch = indices.map((index) => requests[index]);
    const outcomes = client
      .send(batch, true)
      .then(async ([first, ...rest]) => [await client.explained(first, method), ...rest]);
    indices.forEach((index, position) => (results[index] = outcomes.then((all) => resultOf(all[position]))));
  }
  return results;
}

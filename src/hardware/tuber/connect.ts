import type { Dynamic, RemoteKeywords } from "../remote";
import { TuberClient } from "./client";
import { TuberConnection } from "./connection";
import { openContext, type OpenTuberContext } from "./context";
import { requireHostname } from "./http";
import { TuberView, type Nested } from "./view";

/** The methods, properties and nested objects of an object on a tuber server. */
export interface TuberObject {
  /** Queues the calls made on the context, and sends them as one request when the body ends or at `flush()`. */
  readonly tuber_context: OpenTuberContext;
  /** The methods, or one method's description, as the server gives them. */
  help(method?: string): Promise<string>;
  readonly [name: string]: Dynamic;
}

/** A view whose calls go out at once. */
export function directView(client: TuberClient, keywords: RemoteKeywords): TuberView {
  const contextOn = (nested: Nested) => ({
    tuber_context: (...given: unknown[]) => openContext(client, keywords, given, nested),
  });
  return new TuberView(client, keywords, async (request) => client.call(request()), undefined, contextOn);
}

/** Reaches any object of any tuber server, without a hardware map. */
export async function connectTuber(hostname: string, objectName: string): Promise<TuberObject> {
  requireHostname(hostname);
  const client = new TuberClient(new TuberConnection(hostname), objectName);
  await client.describe();
  return directView(client, {}).proxy({ tuber_context: (...given: unknown[]) => openContext(client, {}, given) });
}

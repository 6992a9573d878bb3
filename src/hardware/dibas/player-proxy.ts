import { inspect } from "node:util";
import { DISCOVERY, isRemoteName, remoteMethod, type Dynamic } from "../remote";
import type { PlayerClient } from "./player-client";

/**
 * A Player, or a part of one. Any method of the remote object can be called, with keyword arguments as a trailing
 * object, and returns a promise.
 */
export interface PlayerObject {
  /** The methods, or one method's description, as the Player gives them. */
  help(method?: string): Promise<string>;
  readonly [method: string]: Dynamic;
}

/** One bank's Player. Any name that it lacks itself is one of the real Player's methods. */
export interface Player extends PlayerObject {
  /** The name of the bank, such as `BANKA`. */
  readonly name: string;
  /** Its address, as `tcp://HOST:PORT`. */
  readonly url: string;
  /** The bank's Valon synthesizer, which sets the sampling clock. */
  readonly valon: PlayerObject;
  /** The bank's ROACH board. */
  readonly roach: PlayerObject;
}

export function playerProxy(client: PlayerClient): Player {
  const { bank: name, url } = client.link;
  const part = (which: "valon" | "roach") => remoteObject(client.part(which), `${name}.${which}`, {});
  return remoteObject(client, `Player(${name} at ${url})`, { name, url, valon: part("valon"), roach: part("roach") });
}

function remoteObject<Fields extends object>(client: PlayerClient, label: string, fields: Fields) {
  const local = {
    ...fields,
    help: (method?: string) => client.help(method),
    toString: () => label,
    [inspect.custom]: () => label,
    [DISCOVERY]: client,
  };
  return new Proxy(local, {
    get: (target, name): unknown =>
      name in target || !isRemoteName(name)
        ? Reflect.get(target, name)
        : remoteMethod(name, client, (given) => client.call(name, given)),
  });
}

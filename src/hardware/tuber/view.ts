import { inspect } from "node:util";
import { didYouMean } from "../../support/names";
import { isPlainObject } from "../../support/plain-object";
import { UserError } from "../../support/user-error";
import { DISCOVERY, isRemoteName, listMethods, remoteMethod } from "../remote";
import type { Discovery, Dynamic, RemoteKeywords } from "../remote";
import type { ObjectPath, TuberClient } from "./client";
import type { TuberRequest } from "./connection";
import { descriptionOf, keysOf, methodHelp, type Description } from "./description";
import { TuberError } from "./http";

/** An object below the top-level one. */
export interface Nested {
  readonly path: ObjectPath;
  readonly description: Description;
}

/** Gives names their meaning on a remote object: constant, nested object, item of a container, or method. */
export class TuberView implements Discovery {
  constructor(
    readonly client: TuberClient,
    /** Added to every call. */
    readonly keywords: RemoteKeywords,
    /** Sends a call or queues it. */
    private readonly dispatch: (request: () => TuberRequest) => unknown,
    private readonly nested?: Nested,
    /** The members that each object below this one has without asking the board. */
    private readonly localMembersOf?: (nested: Nested) => object,
  ) {}

  /** Until the board has described itself, a name in capitals is taken for a constant and any other for a method. */
  member(name: string): unknown {
    const isConstant = /^[A-Z][A-Z\d_]*$/.test(name);
    const description = this.known ?? (isConstant ? this.client.describeNow() : undefined);
    if (description && Object.hasOwn(description.properties, name)) return guarded(name, description.properties[name]);
    if (description && Object.hasOwn(description.objects, name)) {
      return this.below([...this.path, name], description.objects[name]);
    }
    if (description && Object.hasOwn(description.unreadable, name)) {
      throw new TuberError(`The property ${name} cannot be read.`, String(description.unreadable[name]));
    }
    if (description && isConstant && !Object.hasOwn(description.methods, name)) {
      throw noSuchName(this.client.connection.hostname, name, description.properties);
    }
    return remoteMethod(name, this, (given) =>
      this.dispatch(() => this.client.request(name, given, this.keywords, this.nested?.path)),
    );
  }

  /** An object with the members of `local`, and otherwise the remote ones. */
  proxy(local: object = {}): Dynamic {
    const label = () => `${this.path.flat().join(".")} on ${this.client.connection.hostname}`;
    const common = { help: (name?: string) => this.help(name), toString: label, [inspect.custom]: label };
    return new Proxy(Object.assign({ ...common, [DISCOVERY]: this }, local), {
      get: (target, name): unknown => {
        if (name in target) return Reflect.get(target, name);
        return this.containerMember(name) ?? (isRemoteName(name) ? this.member(name) : undefined);
      },
    });
  }

  async names(): Promise<string[]> {
    const { methods, properties, objects } = this.known ?? (await this.client.describe());
    return Object.keys({ ...methods, ...properties, ...objects }).sort();
  }

  async help(member?: string): Promise<string> {
    const { doc, methods } = this.known ?? (await this.client.describe());
    if (member === undefined) {
      const descriptions = Object.entries(methods).map(([name, method]) => [name, methodHelp(name, method)] as const);
      return `${doc}\n\n${listMethods(new Map(descriptions))}`.trim();
    }
    if (!Object.hasOwn(methods, member)) throw noSuchName(this.client.connection.hostname, member, methods);
    return methodHelp(member, methods[member]);
  }

  private get known(): Description | undefined {
    return this.nested?.description ?? this.client.description;
  }

  private get path(): ObjectPath {
    return this.nested?.path ?? [this.client.objectName];
  }

  private containerMember(name: string | symbol): unknown {
    const keys = this.known && keysOf(this.known);
    if (!keys) return undefined;
    const { values } = this.known as Description;
    const item = (index: number) => {
      const path = [...this.path.slice(0, -1), [...this.path.slice(-1).flat(), keys[index]]];
      return this.below(path, Array.isArray(values) ? values[index] : values);
    };
    if (name === "length") return keys.length;
    if (name === Symbol.iterator) return () => keys.map((_, index) => item(index)).values();
    const index = keys.findIndex((key) => String(key) === name);
    return index < 0 ? undefined : item(index);
  }

  private below(path: ObjectPath, answer: unknown): unknown {
    const nested = { path, description: descriptionOf(answer) };
    const view = new TuberView(this.client, this.keywords, this.dispatch, nested, this.localMembersOf);
    return view.proxy(this.localMembersOf?.(nested));
  }
}

/** A mistyped constant would otherwise go to the board as null. */
function guarded(name: string, constant: unknown): unknown {
  if (!isPlainObject(constant)) return constant;
  return new Proxy(Object.freeze(constant), {
    get(target, key): unknown {
      if (typeof key === "string" && /^[A-Z]/.test(key) && !(key in target)) throw noSuchName(name, key, target);
      return Reflect.get(target, key);
    },
  });
}

function noSuchName(owner: string, name: string, known: object): UserError {
  const names = Object.keys(known);
  const some = names.length > 20 ? [...names.slice(0, 20), "..."] : names;
  return new UserError(`${owner} has no ${name}.`, `${didYouMean(name, names)}It has: ${some.join(", ") || "none"}.`);
}

import { inspect } from "node:util";
import { UserError } from "../../../support/user-error";
import { requireHardwareClass } from "./registry";
import { HardwareObject, requireKind, type HardwareClass } from "./hardware-object";
import { Query } from "./query";

/** The objects of an experiment. */
export class HardwareMap {
  /** In the order added, each with all that it holds apart from channels. */
  private readonly objects = new Set<HardwareObject>();
  private readonly identities = new Set<string>();

  /** Adds objects with everything they are linked to, or nothing if one of them clashes with the map. */
  add(...objects: HardwareObject[]): void {
    const arriving = new Set<HardwareObject>();
    const visit = (object: HardwareObject) => {
      if (this.objects.has(object) || arriving.has(object)) return;
      arriving.add(object);
      object.childObjects.forEach(visit);
    };
    for (const object of objects.flat()) {
      const linked = requireKind("A hardware map", object, HardwareObject).ancestorObjects;
      [object, ...linked.filter(({ parentObject }) => !parentObject)].forEach(visit);
    }
    const identities = new Set<string>();
    for (const { uniqueAs } of arriving) {
      if (!uniqueAs) continue;
      if (this.identities.has(uniqueAs) || identities.has(uniqueAs)) {
        throw new UserError(`The map already has ${uniqueAs}.`, "Remove one, or refer to the first by a YAML alias.");
      }
      identities.add(uniqueAs);
    }
    for (const identity of identities) this.identities.add(identity);
    for (const object of arriving) this.objects.add(object);
  }

  /** For scripts from pydfmux. `add` takes effect at once, so there is nothing left to do. */
  commit(): void {}

  /** All objects of a class and its subclasses, in the order added. */
  query<T extends HardwareObject>(kind: HardwareClass<T>): Query<T> {
    requireHardwareClass(kind);
    return Query.of(
      kind,
      [...this.objects].flatMap((object) => object.objectsOfKind(kind)),
      `The map has no objects of the kind ${kind.name}`,
    );
  }

  /** An indented line for each crate, board, mezzanine, wafer and bank, and a count of the rest. */
  toString(): string {
    const lines = (object: HardwareObject, indent: string): string[] => {
      const shown = object.childObjects.filter((child) => "serial" in child);
      const address = ["hostname", "url"].flatMap((key) =>
        key in object && object[key] && !object.pathStep.includes(object[key]) ? [` at ${object[key]}`] : [],
      );
      const count = "bolometers" in object ? `, ${object.childObjects.length} bolometers` : "";
      return [
        indent + object.pathStep + address.join("") + count,
        ...shown.flatMap((child) => lines(child, `${indent}  `)),
      ];
    };
    const roots = [...this.objects].filter(({ parentObject }) => !parentObject);
    const things = roots.filter(({ ancestorObjects }) => ancestorObjects.length === 1);
    const mappings = roots.length > things.length ? [`  ${roots.length - things.length} channel mappings`] : [];
    return ["HardwareMap", ...things.flatMap((root) => lines(root, "  ")), ...mappings].join("\n");
  }

  /** @internal */
  [inspect.custom](): string {
    return this.toString();
  }
}

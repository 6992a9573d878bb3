import fs from "node:fs";
import path from "node:path";
import { didYouMean } from "../../../support/names";
import { expandHome } from "../../../support/paths";
import { isPlainObject } from "../../../support/plain-object";
import { defaultReporter } from "../../../support/reporter";
import { UserError } from "../../../support/user-error";
import { MistakeInFile, atLine, readDescriptionFile, requireModestSize } from "../../description-file";
import type { Dynamic } from "../../remote";
import { CRS, Dfmux, IceBoard, IceCrate } from "./boards";
import { Budget } from "./budget";
import { DibasBank } from "./dibas-bank";
import { HardwareMap } from "./hardware-map";
import { HardwareObject, requireKind, unknownAttribute } from "./hardware-object";
import { MGMEZZ04, SQUIDController, ReadoutModule } from "./readout";
import { readBolometers, readChannelMappings } from "./table-objects";
import { Bolometer, ChannelMapping, Wafer, ownWord } from "./wafers";
import { readYaml, type TagReader, type YamlValue } from "./yaml-reader";

const MAX_INCLUDE_DEPTH = 16;
const TEXT_SOURCE = "(map text)";

interface TaggedClass {
  new (attributes: Dynamic): HardwareObject;
  readonly attributes: readonly string[];
}

const CLASSES: Readonly<Record<string, TaggedClass>> = {
  "!IceBoard": IceBoard,
  "!Dfmux": Dfmux,
  "!CRS": CRS,
  "!IceCrate": IceCrate,
  "!Crate": IceCrate,
  "!MGMEZZ04": MGMEZZ04,
  "!SQUIDController": SQUIDController,
  "!Wafer": Wafer,
  "!Bolometer": Bolometer,
  "!Resonator": Bolometer,
  "!ChannelMapping": ChannelMapping,
  "!DibasBank": DibasBank,
};
/** YAML would read `004` as 4. */
const VERBATIM_KEYS = ["serial", "backplane_serial", "name", "hostname"];
const LOOKUP_KEYS = ["slot", "mezzanine", "module", "channel", "bolometer"];

/**
 * Reads a hardware map from YAML text or a file. It gives the document: a HardwareMap, or a mapping that usually has
 * one under `hardware_map`. No code is run and no board is contacted.
 */
export function load_session(source: string): Dynamic {
  if (typeof source !== "string")
    throw new UserError("load_session needs YAML text or a file name.", "Put it in quotes.");
  const isText = source.includes("\n") || (/^\s*[!{]|: /.test(source) && !fs.existsSync(expandHome(source)));
  const file = isText ? TEXT_SOURCE : expandHome(source);
  if (isText) requireModestSize("The map", source.length);
  const text = isText ? source : readDescriptionFile(file);
  const { value, line } = new SessionLoader(file).read(text);
  if (value instanceof HardwareMap || isPlainObject(value)) return value;
  throw new MistakeInFile(file, line, "this is not a hardware map.", "Begin with !HardwareMap, followed by a list.");
}

class SessionLoader {
  private readonly map = new HardwareMap();
  private readonly included = new Map<string, YamlValue>();
  private readonly budget = new Budget();
  private readonly countedModules = new Set<ReadoutModule>();
  private isMock = false;
  private readonly otherTags: Record<string, (content: YamlValue) => unknown> = {
    "!HardwareMap": (content) => this.checkedMap(content),
    "!HWMLookup": lookUp,
    // In Python this imports a module. That of rfmux's mock flavour puts a local server in the place of every board.
    "!flavour": ({ text = "" }) => {
      this.isMock ||= /mock/i.test(text);
      return null;
    },
    "!CSVBolometers": (content) => this.bolometers(content),
    "!Bolometers": (content) => this.bolometers(content),
    "!Resonators": (content) => this.bolometers(content),
    "!ChannelMappings": (content) =>
      this.joined(readChannelMappings(namedFile(content, this.file), this.budget, this.map)),
  };

  constructor(private readonly file: string) {}

  read(text: string): YamlValue {
    const document = readYaml(text, this.file, this.budget, this.tagReader);
    if (this.isMock) for (const board of this.map.query(IceBoard).all()) board.becomeMock();
    return document;
  }

  private readonly tagReader: TagReader = (tag) => {
    if (tag === "!logging") return null;
    if (tag === "!include") return (content) => this.include(content, [this.file]);
    const others = this.otherTags;
    if (Object.hasOwn(CLASSES, tag)) return (content) => ({ value: this.joined(this.build(tag, content)) });
    if (Object.hasOwn(others, tag)) return (content) => ({ value: others[tag](content) });
    const known = [...Object.keys({ ...CLASSES, ...others }), "!include"];
    throw new UserError(`The tag ${tag} is not known.`, didYouMean(tag, known) || `The tags are ${known.join(", ")}.`);
  };

  private bolometers(content: YamlValue): Bolometer[] {
    return this.joined(readBolometers(namedFile(content, this.file), this.budget));
  }

  private joined<T extends HardwareObject | HardwareObject[]>(built: T): T {
    for (const object of [built].flat()) this.map.add(object as HardwareObject);
    return built;
  }

  private build(tag: string, { entries, text, items }: YamlValue): HardwareObject {
    const kind = CLASSES[tag];
    if (text || items) throw new UserError(`${tag} needs a mapping.`, `Write ${tag} { ${kind.attributes[0]}: ... }.`);
    const attributes: Record<string, unknown> = {};
    for (const [written, entry] of entries ?? []) {
      const key = ownWord(written);
      atLine(this.file, entry.line, () => {
        if (!kind.attributes.includes(key)) throw unknownAttribute(tag, written, kind.attributes);
      });
      attributes[key] = (VERBATIM_KEYS.includes(key) ? entry.text : undefined) ?? entry.value;
    }
    const object = new kind(attributes);
    for (const module of object.objectsOfKind(ReadoutModule)) {
      if (!this.countedModules.has(module)) this.budget.spend("readout channels", module.channelCount);
      this.countedModules.add(module);
    }
    return object;
  }

  private checkedMap({ items }: YamlValue): HardwareMap {
    if (!items) throw new UserError("!HardwareMap needs a list.", "Begin each object's line with a dash.");
    for (const { value, line } of items) {
      const objects = [value].flat(2).filter((object) => object !== null);
      if (objects.every((object) => object instanceof HardwareObject)) continue;
      throw new MistakeInFile(this.file, line, "this entry is not hardware.", "Give it a tag, such as !Dfmux.");
    }
    return this.map;
  }

  /** `chain` is the files that led here, the including one last. */
  private include(content: YamlValue, chain: readonly string[]): YamlValue {
    const file = namedFile(content, chain[chain.length - 1]);
    const realPath = (name: string) => (fs.existsSync(name) ? fs.realpathSync(name) : name);
    const identity = realPath(file);
    if (chain.map(realPath).includes(identity)) {
      throw new UserError(`The includes form a circle: ${[...chain, file].join(" > ")}.`, "Remove one of them.");
    }
    if (chain.length > MAX_INCLUDE_DEPTH) {
      throw new UserError(`Includes are nested more than ${MAX_INCLUDE_DEPTH} deep.`, "Join some of the files.");
    }
    const known = this.included.get(identity);
    if (known) return known;
    const dataOnly: TagReader = (tag) => {
      if (tag === "!include") return (inner) => this.include(inner, [...chain, file]);
      throw new UserError(`${tag} cannot be used in an included file.`, "An include holds plain data only.");
    };
    const data = readYaml(this.budget.read(file), file, this.budget, dataOnly);
    if (data.value === null) defaultReporter.warn(`${file} is empty.`);
    this.included.set(identity, data);
    return data;
  }
}

function namedFile({ text }: YamlValue, namedIn: string): string {
  if (!text || text.includes("\0")) throw new UserError("This tag needs a file name.", "Put one after it, in quotes.");
  const file = expandHome(text);
  return path.isAbsolute(file) ? file : path.join(path.dirname(namedIn), file);
}

function lookUp({ items = [] }: YamlValue): HardwareObject {
  const [start, ...steps] = items;
  return steps.reduce(
    (object, { entries }) => {
      const [[written, wanted] = [], ...surplus] = entries ?? [];
      const key = ownWord(written ?? "");
      if (!wanted || surplus.length > 0 || !LOOKUP_KEYS.includes(key)) {
        throw new UserError(
          "A step of !HWMLookup is not understood.",
          `Write {KEY: value}, with ${LOOKUP_KEYS.join(", ")}.`,
        );
      }
      const choices: unknown = key in object ? object[key] : undefined;
      const name = key === "bolometer" ? String(wanted.text) : String(Number(wanted.text));
      if (isPlainObject(choices) && Object.hasOwn(choices, name)) return choices[name] as HardwareObject;
      const known = isPlainObject(choices) ? Object.keys(choices) : [];
      const some = known.length > 8 ? `${known.slice(0, 4).join(", ")} ... ${known.at(-1)}` : known.join(", ");
      throw new UserError(`${object.toString()} has no ${written} ${wanted.text}.`, `It has ${some || "none"}.`);
    },
    requireKind("The start of !HWMLookup", start?.value, HardwareObject),
  );
}

import {
  Continuum,
  Spectrum,
  UserError,
  anything,
  defineCommand,
  integer,
  output,
  real,
  reals,
  toggle,
} from "../../src/index";
import { dataWith, readElements } from "../parts/elements";
import { dc, elements } from "../parts/parameters";

const MAX_SEQUENCE_LENGTH = 2 ** 24;

export const data_new = defineCommand({
  name: "data_new",
  kind: "function",
  summary: "Return a new container, empty or holding some data.",
  args: { data: reals({ optional: true, help: "The data." }) },
  options: {
    spectrum: toggle({ help: "Make a spectrum (the default)." }),
    continuum: toggle({ help: "Make a continuum container." }),
    nocheck: toggle({ help: "Accepted for GBTIDL's sake; the checks cost nothing here." }),
  },
  examples: ["dc = data_new(findgen(16))"],
  run: (_, { data, continuum }) =>
    (continuum ? new Continuum() : new Spectrum()).with({ data: new Float32Array(data ?? []) }),
});

export const data_copy = defineCommand({
  name: "data_copy",
  summary: "Make a copy of a container that shares nothing with it.",
  args: { dc, copy: anything({ optional: true, help: "The variable for the copy, or a container to overwrite." }) },
  examples: ["data_copy, !g.s[0], saved"],
  run(_, { dc, copy }, { outputs }) {
    // An element such as !g.s[1] or spectra[i] is no variable, so it can only be changed in place.
    const isSameKind = copy instanceof Spectrum && copy.isContinuum === dc.isContinuum;
    const result = isSameKind ? Object.assign(copy, dc.with()) : dc.with();
    Object.assign(outputs, { copy: result });
    return result;
  },
});

export const data_free = defineCommand({
  name: "data_free",
  summary: "Do nothing: containers are freed when nothing holds them.",
  args: { dc: anything({ optional: true, help: "A container, or an array of them." }) },
  examples: ["dc = data_new() & data_free, dc"],
  run: () => undefined,
});

export const data_valid = defineCommand({
  name: "data_valid",
  kind: "function",
  summary: "Return a container's number of channels: 0 if it is empty, and -1 if it is no container.",
  args: { dc: anything({ optional: true, help: "The value to examine; of an array, the first element." }) },
  options: { name: output({ help: "SPECTRUM_STRUCT or CONTINUUM_STRUCT." }) },
  returns: "int32",
  examples: ["print, data_valid(!g.s[0])"],
  run(_, { dc }, { outputs }) {
    const given: unknown = Array.isArray(dc) ? dc[0] : dc;
    if (!(given instanceof Spectrum)) return -1;
    outputs.name = given.isContinuum ? "CONTINUUM_STRUCT" : "SPECTRUM_STRUCT";
    return given.nchan;
  },
});

export const getdcdata = defineCommand({
  name: "getdcdata",
  kind: "function",
  summary: "Return a copy of a container's data, or -1 if it is empty.",
  args: { dc, elements },
  returns: "float32",
  examples: ["print, getdcdata(!g.s[0], [10,12])"],
  run: (_, { dc, elements }) => readElements(dc, elements),
});

export const setdcdata = defineCommand({
  name: "setdcdata",
  summary: "Replace some or all of a container's data, leaving its header alone.",
  args: {
    dc,
    value: reals({ help: "An array of any length or, with elements, one that fits them or a number." }),
    elements,
  },
  examples: ["dc = data_new() & setdcdata, dc, findgen(16)"],
  run(workspace, { dc, value, elements }) {
    dc.data = dataWith(elements ? workspace.buffer(dc) : dc, value, elements);
  },
});

export const dcextract = defineCommand({
  name: "dcextract",
  kind: "function",
  summary: "Return a new container with some of the channels of another; they keep their frequencies.",
  args: {
    dc,
    first: real({ min: 0, default: 0, help: "The first channel." }),
    last: real({ min: 0, optional: true, help: "The last channel; the end if left out." }),
    step: integer({ min: 1, default: 1, help: "The distance between the channels taken." }),
  },
  examples: ["part = dcextract(!g.s[0], 100, 899)"],
  run(workspace, { dc, first, last = dc.nchan - 1, step }) {
    const { nchan } = workspace.buffer(dc);
    const [from, to] = [first, last].map(Math.trunc);
    if (from <= to && to < nchan) return dc.selectChannels(from, Math.floor((to - from) / step) + 1, step);
    throw new UserError(
      `first and last cannot be ${first} and ${last}.`,
      `They must be in order, from 0 to ${nchan - 1}.`,
    );
  },
});

export const seq = defineCommand({
  name: "seq",
  kind: "function",
  summary: "Return the numbers from first to last.",
  details:
    "In GUIDE the result is double if an argument is, float if an argument is, and otherwise long. In TypeScript it is an Int32Array for whole numbers, and otherwise a Float64Array.",
  args: {
    first: real({ help: "The first number." }),
    last: real({ help: "The number not to pass." }),
    step: real({ default: 1, help: "The increment." }),
  },
  examples: ["print, seq(10, 20, 2)"],
  run(_, { first, last, step }, { passing }) {
    const isWhole = [first, step].every(Number.isInteger) && Math.max(Math.abs(first), Math.abs(last)) < 2 ** 31;
    // A float32 step such as 0.1 is slightly too long, and would otherwise fall short of the last number.
    const count = Math.floor(((last - first) / step) * (isWhole ? 1 : 1 + 2e-7)) + 1;
    if (!(count >= 1 && count <= MAX_SEQUENCE_LENGTH)) {
      throw new UserError(
        `step cannot be ${step}.`,
        `It must lead from ${first} to ${last} in at most ${MAX_SEQUENCE_LENGTH} numbers.`,
      );
    }
    const numbers = new Float64Array(count).map((_, i) => first + i * step);
    const types = ["first", "last", "step"].map((name) => passing?.(name)?.numberType);
    if (types.includes("float64")) return numbers;
    if (types.includes("float32")) return new Float32Array(numbers);
    return isWhole ? new Int32Array(numbers) : numbers;
  },
});

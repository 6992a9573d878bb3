import {
  UserError,
  bufferNumber,
  combine,
  container,
  defineCommand,
  defineEdit,
  output,
  real,
  reals,
  toggle,
} from "../../src/index";
import type { Operator } from "../../src/index";
import { dataWith, readElements } from "../parts/elements";
import { buffer, dc, elements } from "../parts/parameters";

const fromTo = {
  from: bufferNumber({ help: "The buffer to take." }),
  to: bufferNumber({ help: "The buffer to overwrite." }),
};

export const copy = defineCommand({
  name: "copy",
  summary: "Copy one buffer into another.",
  args: fromTo,
  examples: ["copy, 0, 1"],
  run(workspace, { from, to }) {
    workspace.setBuffer(to, workspace.buffer(from).with());
  },
});

export const move = defineCommand({
  name: "move",
  summary: "Copy one buffer into another, and empty the first.",
  args: fromTo,
  examples: ["move, 0, 1"],
  run(workspace, { from, to }) {
    const moved = workspace.buffer(from).with();
    workspace.setBuffer(from, moved.emptied());
    workspace.setBuffer(to, moved);
  },
});

export const set_data_container = defineCommand({
  name: "set_data_container",
  summary: "Copy a container into a buffer.",
  args: { dc },
  options: {
    buffer,
    ignore_line: toggle({ help: "Accept a container of the other mode, and put it in that mode's buffer." }),
    noshow: toggle({ help: "Leave the plot as it is." }),
  },
  examples: ["set_data_container, !g.s[0], buffer=3"],
  run(workspace, { dc, buffer, ignore_line, noshow }) {
    const { g } = workspace;
    const isLine = !dc.isContinuum;
    if (isLine === Boolean(g.line)) return workspace.setBuffer(buffer, dc.with(), { show: !noshow });
    if (!ignore_line) {
      throw new UserError(
        `The container holds ${isLine ? "a spectrum" : "continuum data"}, which is not the present mode.`,
        `Type ${isLine ? "line" : "cont"} first, or add /ignore_line.`,
      );
    }
    (isLine ? g.s : g.c)[buffer] = dc.with();
  },
});

export const getdata = defineCommand({
  name: "getdata",
  kind: "function",
  summary: "Return a copy of a buffer's data, or -1 if it is empty.",
  args: { buffer, elements },
  options: { count: output({ type: "int32", fallback: 0, help: "How many values were returned." }) },
  returns: "float32",
  examples: ["y = getdata()", "print, getdata(0, [10,12])"],
  run(workspace, { buffer, elements }, { outputs }) {
    const spectrum = workspace.buffers[buffer];
    const values = readElements(spectrum, elements);
    outputs.count = typeof values === "number" ? Math.sign(spectrum.nchan) : values.length;
    return values;
  },
});

export const setdata = defineCommand({
  name: "setdata",
  summary: "Replace some or all of a buffer's data, leaving its header alone.",
  args: {
    value: reals({ help: "An array of any length or, with elements, one that fits them or a number." }),
    elements,
  },
  options: { buffer },
  examples: ["setdata, 2*getdata()", "setdata, 0, [0,9]"],
  run(workspace, { value, elements, buffer }) {
    const spectrum = workspace.buffer(buffer);
    workspace.setBuffer(buffer, spectrum.with({ data: dataWith(spectrum, value, elements) }));
  },
});

function defineArithmetic(name: Operator, formula: string) {
  const onBuffers = defineCommand({
    name,
    summary: `Combine two buffers by channel: out = in1 ${formula} in2.`,
    details:
      "Only the lengths must agree. The result has the header of in1, with its Tsys, exposure and units. A sum of unlike units, or of channels that do not line up, draws a warning.",
    args: {
      in1: bufferNumber({ optional: true, help: "The first operand; with no arguments, buffer 0." }),
      in2: bufferNumber({ optional: true, help: "The second operand; with no arguments, buffer 1." }),
      out: bufferNumber({ default: 0, help: "The buffer for the result." }),
    },
    examples: [`copy, 0, 1 & ${name}, 0, 1, 2`],
    run(workspace, { in1, in2, out }) {
      if ((in1 === undefined) !== (in2 === undefined)) {
        throw new UserError(`${name} needs both in1 and in2, or neither.`, `Use: ${name}, in1, in2, [out]`);
      }
      workspace.setBuffer(
        out,
        combine(workspace.buffer(in1 ?? 0), name, workspace.buffer(in2 ?? 1), workspace.console),
      );
    },
  });
  const onContainers = defineCommand({
    name: `dc${name}`,
    kind: "function",
    summary: `Return the array dc1 ${formula} dc2 of two containers' data.`,
    args: { dc1: container({ help: "The first operand." }), dc2: container({ help: "The second operand." }) },
    examples: [`y = dc${name}(!g.s[0], !g.s[0])`],
    run: (workspace, { dc1, dc2 }) =>
      combine(workspace.buffer(dc1), name, workspace.buffer(dc2), workspace.console).data,
  });
  return [onBuffers, onContainers] as const;
}

export const [add, dcadd] = defineArithmetic("add", "+");
export const [subtract, dcsubtract] = defineArithmetic("subtract", "−");
export const [multiply, dcmultiply] = defineArithmetic("multiply", "×");
export const [divide, dcdivide] = defineArithmetic("divide", "/");

export const [scale, dcscale] = defineEdit({
  name: "scale",
  twin: "dcscale",
  summary: "Multiply the data by a number, leaving Tsys and the units alone.",
  args: { factor: real({ help: "The number to multiply by." }), buffer },
  examples: ["scale, 1.5"],
  edit: (spectrum, { factor }) => combine(spectrum, "multiply", factor),
});

export const [bias, dcbias] = defineEdit({
  name: "bias",
  twin: "dcbias",
  summary: "Add a number to the data.",
  args: { offset: real({ help: "The number to add." }), buffer },
  examples: ["bias, -0.2"],
  edit: (spectrum, { offset }) => combine(spectrum, "add", offset),
});

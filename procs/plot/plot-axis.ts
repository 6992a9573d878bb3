import {
  FRAMES,
  UserError,
  VELOCITY_DEFINITIONS,
  X_UNITS,
  choice,
  convertVelocityMps,
  defineCommand,
  frequencyHz,
  integer,
  real,
  spectralAxis,
  toggle,
} from "../../src/index";

const KEEPS_DATA = "Only the plot changes, never a container. The choice holds until it is changed.";

function axisKindCommand(name: string, kind: "channel" | "frequency" | "velocity") {
  return defineCommand({
    name,
    summary: `Plot against ${kind}.`,
    details: `Ranges given to stats, gmoment and the like are in the units of the plot. ${KEEPS_DATA}`,
    examples: [name],
    run: ({ plotter }) => plotter.setAxis({ kind }),
  });
}

export const chan = axisKindCommand("chan", "channel");
export const freq = axisKindCommand("freq", "frequency");
export const velo = axisKindCommand("velo", "velocity");

export const setxunit = defineCommand({
  name: "setxunit",
  summary: "Choose the unit of the x axis.",
  details: KEEPS_DATA,
  args: { unit: choice(X_UNITS, { help: "The unit, which also decides between channel, frequency and velocity." }) },
  options: { noreshow: toggle({ help: "Do not redraw." }) },
  examples: ["setxunit, 'MHz'", "setxunit, 'km/s'"],
  run: ({ plotter }, { unit, noreshow }) => plotter.quietly(() => plotter.setAxis({ unit }), noreshow),
});

export const setframe = defineCommand({
  name: "setframe",
  summary: "Choose the rest frame of the x axis.",
  details: `Until one is chosen, the plot has the frame of the shown spectrum's velocity_definition. ${KEEPS_DATA}`,
  args: { frame: choice(FRAMES, { help: "The frame." }) },
  examples: ["setframe, 'LSR'"],
  run: ({ plotter }, { frame }) => plotter.setAxis({ frame }),
});

export const setveldef = defineCommand({
  name: "setveldef",
  summary: "Choose the velocity definition of the x axis.",
  details: `Until one is chosen, the plot has that of the shown spectrum's velocity_definition. ${KEEPS_DATA}`,
  args: { veldef: choice(VELOCITY_DEFINITIONS, { help: "The definition; TRUE is the relativistic one." }) },
  examples: ["setveldef, 'RADIO'"],
  run: ({ plotter }, { veldef }) => plotter.setAxis({ veldef }),
});

export const setabsrel = defineCommand({
  name: "setabsrel",
  summary: "Show x as it is, or counted from its value at the reference channel.",
  details:
    "There is one offset, that of the shown spectrum, and overlays and chantox take it too. The first plot resets it to 'Abs'.",
  args: { absrel: choice(["Abs", "Rel"], { help: "Absolute or relative." }) },
  examples: ["setabsrel, 'Rel'", "setabsrel, 'Abs'"],
  run: ({ plotter }, { absrel }) => plotter.setAxis({ relative: absrel === "Rel" }),
});

export const setvoffset = defineCommand({
  name: "setvoffset",
  summary: "Take a velocity out of the x axis, so that a source at that velocity shows at rest.",
  details: "The offset is a relativistic change of frame, and applies to frequencies too. It holds until set to 0.",
  args: { voffset: real({ optional: true, help: "In km/s; by default the shown spectrum's source velocity." }) },
  options: { veldef: choice(VELOCITY_DEFINITIONS, { help: "The definition of voffset; by default the plot's." }) },
  examples: ["setvoffset", "setvoffset, 0"],
  run({ plotter }, { voffset, veldef }) {
    const source = voffset === undefined ? plotter.requireShown() : undefined;
    const given = source?.source_velocity ?? (voffset ?? 0) * 1e3;
    const definition = source
      ? spectralAxis(source, { unit: "Channels" }).veldef
      : (veldef ?? plotter.choices().veldef);
    const shift = frequencyHz(given, 1, definition);
    if (!(shift > 0 && shift < Infinity)) {
      throw new UserError(`${given / 1e3} km/s (${definition}) is not slower than light.`, "Give the offset in km/s.");
    }
    plotter.setAxis({ voffsetMps: convertVelocityMps(given, definition, "TRUE") });
  },
});

function dropCommand(name: string, end: "first" | "last") {
  return defineCommand({
    name,
    summary: `Hide the ${end} channels from drawing and autoscaling.`,
    details: "The data are not changed, and measurements still see those channels.",
    args: { nchan: integer({ min: 0, help: "How many; 0 shows them again." }) },
    examples: [`${name}, 100`, `${name}, 0`],
    run: ({ plotter }, { nchan }) => plotter.setLook(end === "first" ? { dropFirst: nchan } : { dropLast: nchan }),
  });
}

export const bdrop = dropCommand("bdrop", "first");
export const edrop = dropCommand("edrop", "last");

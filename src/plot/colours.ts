import { UserError } from "../support/user-error";

/** Each name has a shade for light and for dark backgrounds. */
const SHADES = {
  foreground: ["#16191d", "#e8eaed"],
  red: ["#c8283c", "#ff6b6b"],
  green: ["#1d8348", "#5fd38d"],
  blue: ["#1f63c6", "#6aa9ff"],
  cyan: ["#0b8a9c", "#4fd6e8"],
  magenta: ["#b02fa5", "#f08ae6"],
  yellow: ["#a88400", "#f4d74f"],
  orange: ["#d96a00", "#ffab4f"],
  purple: ["#6f42c1", "#b79cff"],
  forest: ["#22622b", "#46a758"],
  gray: ["#737b85", "#949ca6"],
} as const;

/** A colour that has a shade for light backgrounds and another for dark ones. */
export type ColourName = keyof typeof SHADES;
/** A colour in a figure: a name such as `"red"`, or `"#rrggbb"`. */
export type Colour = ColourName | `#${string}`;
export type Theme = "light" | "dark";

export const COLOUR_NAMES = Object.keys(SHADES) as readonly ColourName[];
export const BACKGROUNDS: Record<Theme, string> = { light: "#ffffff", dark: "#14171c" };

/** White and black both become the foreground, so that neither vanishes on paper or on a dark screen. */
const PURE_COLOURS: Record<string, ColourName> = {
  "#ffffff": "foreground",
  "#000000": "foreground",
  "#ff0000": "red",
  "#00ff00": "green",
  "#0000ff": "blue",
  "#00ffff": "cyan",
  "#ff00ff": "magenta",
  "#ffff00": "yellow",
};

/** Turns IDL's 24-bit integer, 0xBBGGRR, into a colour. White and black both become the foreground. */
export function colourFromIdl(value: number): Colour {
  if (typeof value !== "number")
    throw new UserError(`An IDL colour cannot be '${value}'.`, "Give a number, such as 255 for red.");
  const hex = `#${[0, 8, 16].map((shift) => ((value >> shift) & 255).toString(16).padStart(2, "0")).join("")}` as const;
  return PURE_COLOURS[hex] ?? hex;
}

export function parseColour(given: unknown): Colour | undefined {
  if (typeof given === "number") return Number.isInteger(given) ? colourFromIdl(given) : undefined;
  if (typeof given !== "string") return undefined;
  const word = given.trim().toLowerCase().replace("grey", "gray");
  if (word === "white" || word === "black") return "foreground";
  return /^#[\da-f]{6}$/.test(word) ? (word as Colour) : COLOUR_NAMES.find((name) => name === word);
}

/** Always `#rrggbb`, whatever a saved state or a caller put in the figure. */
export function shadeOf(colour: Colour | undefined, theme: Theme): string {
  const known = parseColour(colour) ?? "foreground";
  return known.startsWith("#") ? known : SHADES[known as ColourName][theme === "light" ? 0 : 1];
}

export function rgbOf(shade: string): [red: number, green: number, blue: number] {
  const value = parseInt(shade.slice(1), 16);
  return [value >> 16, (value >> 8) & 255, value & 255];
}

const SERIES: readonly Colour[] = ["foreground", "blue", "orange", "green", "purple", "cyan", "magenta", "yellow"];

/** Colours that tell several curves apart. */
export function seriesColour(index: number): Colour {
  return SERIES[index % SERIES.length];
}

/** Nine stops of viridis (van der Walt and Smith, CC0), which reads in grey and to the colour-blind. */
const RAMP = ["#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30", "#fde725"];

export function rampColour(fraction: number): [red: number, green: number, blue: number] {
  const place = Math.min(1, Math.max(0, fraction)) * (RAMP.length - 1);
  const stop = Math.min(RAMP.length - 2, Math.floor(place));
  const [low, high] = [rgbOf(RAMP[stop]), rgbOf(RAMP[stop + 1])];
  const mix = (i: number) => Math.round(low[i] + (high[i] - low[i]) * (place - stop));
  return [mix(0), mix(1), mix(2)];
}

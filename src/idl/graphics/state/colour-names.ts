// The names that the Coyote library gives to colours. Most are those of X11.
import { tableThrough } from "./colour-tables";

const NAMED = `white ffffff, snow fffafa, ivory fffff0, lightyellow ffffe0, cornsilk fff8dc, beige f5f5dc,
  seashell fff5ee, linen faf0e6, antiquewhite faebd7, papaya ffefd5, almond ffebcd, bisque ffe4c4, moccasin ffe4b5,
  wheat f5deb3, burlywood deb887, tan d2b48c, lightgray e6e6e6, lavender e6e6fa, mediumgray d2d2d2, gray bebebe,
  slategray 708090, darkgray 6e6e6e, charcoal 464646, black 000000, honeydew f0fff0, lightcyan e0ffff,
  powderblue b0e0e6, skyblue 87ceeb, cornflowerblue 6495ed, steelblue 4682b4, dodgerblue 1e90ff, royalblue 4169e1,
  blue 0000ff, navy 000080, palegreen 98fb98, aquamarine 7fffd4, springgreen 00fa9a, cyan 00ffff, turquoise 40e0d0,
  lightseagreen 20b2aa, seagreen 2e8b57, forestgreen 228b22, teal 008080, green 00ff00, chartreuse 7fff00,
  lawngreen 7cfc00, greenyellow adff2f, limegreen 32cd32, olivedrab 6b8e23, olive 556b2f, darkgreen 006400,
  palegoldenrod eee8aa, khaki f0e68c, darkkhaki bdb76b, yellow ffff00, gold ffd700, goldenrod daa520,
  darkgoldenrod b8860b, saddlebrown 8b4513, rose ffe4e1, pink ffc0cb, rosybrown bc8f8f, sandybrown f4a460, peru cd853f,
  indianred cd5c5c, chocolate d2691e, sienna a0522d, darksalmon e9967a, salmon fa8072, lightsalmon ffa07a,
  orange ffa500, coral ff7f50, lightcoral f08080, firebrick b22222, darkred 8b0000, brown a52a2a, hotpink ff69b4,
  deeppink ff1493, magenta ff00ff, tomato ff6347, orangered ff4500, red ff0000, crimson dc143c, violetred d02090,
  maroon b03060, thistle d8bfd8, plum dda0dd, violet ee82ee, orchid da70d6, mediumorchid ba55d3, darkorchid 9932cc,
  blueviolet 8a2be2, purple a020f0, slateblue 6a5acd, darkslateblue 483d8b, cadetblue 5f9ea0, sky 87ceeb,
  aqua 70db93, forest 238e23`;

/** Families of eight shades, such as red1 to red8, by their first, middle and last colours. */
const FAMILIES: Record<string, string> = {
  blk: "ffffff a6a6a6 000000",
  blu: "f1f7fd 7fb9da 08306b",
  grn: "f4fbf2 86cc85 00441b",
  org: "fff3e6 fd9a4e 7f2704",
  pur: "fbfafc aca9d1 3f007d",
  red: "fff2ec fc7c5c 67000d",
  pbg: "fdf5fa 7fb0d3 014636",
  ygb: "fdfed4 59bfc0 081d58",
  ryb: "c9261f fdb567 e6f3e8 8fc3dd 416aaf",
  tg: "543005 cf9c4a eef0e6 52ada3 003c30",
};

const BY_NAME = new Map(NAMED.split(/,\s+/).map((entry) => entry.split(" ") as [string, string]));

export const colourNames = (): string[] => [...BY_NAME.keys()];

export const plainName = (name: string): string => name.toLowerCase().replace(/\s/g, "").replace("grey", "gray");

/** 0xBBGGRR, for a name or '#rrggbb'. */
export function namedColour(given: string): number | undefined {
  const name = plainName(given);
  const [, family, shade] = /^([a-z]+)([1-8])$/.exec(name) ?? [];
  if (family && Object.hasOwn(FAMILIES, family)) {
    const index = Math.round(((Number(shade) - 1) * 255) / 7);
    const [red, green, blue] = tableThrough(FAMILIES[family].split(" ")).map((levels) => levels[index]);
    return packed(red, green, blue);
  }
  const hex = /^#[\da-f]{6}$/.test(name) ? name.slice(1) : BY_NAME.get(name);
  if (hex === undefined) return undefined;
  const [red, green, blue] = [0, 2, 4].map((start) => parseInt(hex.slice(start, start + 2), 16));
  return packed(red, green, blue);
}

export const packed = (red: number, green: number, blue: number): number => red | (green << 8) | (blue << 16);
export const partsOf = (colour: number): number[] => [0, 8, 16].map((shift) => (colour >> shift) & 255);

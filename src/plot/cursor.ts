import { UserError } from "../support/user-error";

export const BUTTONS = ["left", "middle", "right"] as const;
/** The button of a click. */
export type MouseButton = (typeof BUTTONS)[number];

/** What `plotter.cursor` asks the user to mark. */
export interface CursorRequest {
  /** What the user is to mark, such as "First edge of a region". */
  readonly prompt: string;
  /** Whether a typed answer must give y too. */
  readonly needsY?: boolean;
  /** What the middle button means, if it has a use. */
  readonly middle?: string;
  /** Shows a crosshair in the page until the user has clicked. */
  readonly crosshair?: boolean;
}

/** A place that the user clicked or typed, in the units of the plot. */
export interface PlotClick {
  /** The place along x. It is NaN if the user ended by typing an empty line. */
  readonly x: number;
  /** The place along y. It is NaN if the user typed only x. */
  readonly y: number;
  /** The button that was pressed. The right button, like an empty typed line, means that the user has finished. */
  readonly button: MouseButton;
  /** The distance from the plot's left edge, in pixels. It is 0 for a typed place. */
  readonly xPixel: number;
  /** The distance from the plot's lower edge, in pixels. It is 0 for a typed place. */
  readonly yPixel: number;
}

export function typedPrompt({ prompt, needsY, middle }: CursorRequest, xUnit: string): string {
  const hints = [`x${xUnit && ` in ${xUnit}`}${needsY ? " and y" : ""}`, middle && `add m for ${middle}`, "Enter ends"];
  return `${prompt} (${hints.filter(Boolean).join("; ")}): `;
}

/** Reads `x [y] [l|m|r]`. */
export function parseTypedClick(line: string, { needsY }: CursorRequest): PlotClick {
  const words = line.split(/[\s,;]+/).filter(Boolean);
  const last = words.at(-1)?.toLowerCase() ?? "right";
  const named = BUTTONS.find((name) => name.startsWith(last));
  const numbers = (named ? words.slice(0, -1) : words).map((word) => Number(word.replace(/d/i, "e")));
  const button = named ?? "left";
  const fewest = button === "right" ? 0 : needsY ? 2 : 1;
  if (numbers.length < fewest || numbers.length > 2 || !numbers.every(Number.isFinite)) {
    throw new UserError(
      `'${line.trim().slice(0, 40)}' is not a position.`,
      `Type ${needsY ? "x and y" : "x, or x and y,"} in the units of the plot, or nothing to end.`,
    );
  }
  return { x: numbers[0] ?? NaN, y: numbers[1] ?? NaN, button, xPixel: 0, yPixel: 0 };
}

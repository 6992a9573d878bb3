// The legends of the astronomy library and of the Coyote library.
import type { LegendEntry, LegendLayer } from "../../../plot/figure";
import type { Value } from "../../values/values";
import { converted, drawLegend, fractionsOf, point, systemOf } from "./coordinates";
import { lookOf } from "./curves";
import { textSizeOf } from "./frame";
import { cyclic, type Drawing } from "./keywords";

/** Each keyword holds one value, or one for each entry. A negative linestyle leaves out the sample. */
export function addLegend(drawing: Drawing, items: Value): void {
  const { call, graphics } = drawing;
  const listOf = (name: string) => (call.has(name) ? Array.from(drawing.samples(name)) : []);
  const [symbols, styles, thicknesses, sizes] = ["psym", "linestyle", "thick", "symsize"].map(listOf);
  const [colours, textColours] = ["colors", "textcolors"].map((name) => drawing.colours(name));
  const entries = drawing.texts(items).map((label, i): LegendEntry => {
    const [psym = 0, linestyle = 0, thick, symsize] = [symbols, styles, thicknesses, sizes].map((list) =>
      cyclic(list, i),
    );
    const hasSample = symbols.length + styles.length > 0 && !(psym === 0 && linestyle < 0);
    const own = drawing.with({ psym: psym === 88 ? 8 : psym, linestyle, thick, symsize });
    return {
      label,
      colour: graphics.ink(cyclic(textColours, i)),
      sample: hasSample ? lookOf(own, cyclic(colours, i)) : undefined,
    };
  });
  const has = (side: string) => call.flag(`${side}_legend`);
  const corner: LegendLayer["at"] = [
    has("right") ? 1 : has("center") ? 0.5 : 0,
    has("bottom") ? 0 : has("center") && !has("top") && !has("left") && !has("right") ? 0.5 : 1,
  ];
  const look = {
    kind: "legend",
    entries,
    boxed: call.number("box", 1) !== 0,
    opaque: call.flag("clear") || call.has("background_color"),
    horizontal: call.flag("horizontal"),
    size: textSizeOf(drawing),
  } as const;
  if (!call.has("position")) return drawLegend(drawing, { ...look, at: corner });
  const [x, y] = drawing.samples("position");
  if (!Number.isFinite(x + y)) throw call.error("position must hold an x and a y.");
  const system = systemOf(drawing);
  const normal = converted(graphics, point(x, y), system, "normal");
  const at =
    system === "data"
      ? fractionsOf(graphics.dataFrame(), normal.x[0], normal.y[0])
      : ([normal.x[0], normal.y[0]] as const);
  drawLegend(drawing, { ...look, at, anchor: corner }, { onPage: system !== "data" });
}

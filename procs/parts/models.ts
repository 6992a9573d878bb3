import type { Colour, Workspace } from "../../src/index";

/** Puts a model of a buffer into another, if one is named, under the first one's header. */
export function storeModel(workspace: Workspace, modelbuffer: number | undefined, values: Float64Array, of = 0): void {
  if (modelbuffer === undefined) return;
  workspace.setBuffer(modelbuffer, workspace.buffer(of).with({ data: new Float32Array(values) }));
}

/** Overplots curves that belong to the channels of buffer 0, in place of the earlier ones of that name. */
export function overplotModel(
  workspace: Workspace,
  name: string,
  curves: readonly ArrayLike<number>[],
  colour?: Colour,
): void {
  const { plotter, current } = workspace;
  if (!plotter.shown) plotter.follow(current);
  // Under freeze the plot may show another spectrum, so the curves go by x and not by channel.
  const axis = plotter.axis(current);
  plotter.overlays.remove("oplots", { id: name });
  for (const y of curves) plotter.overlays.addCurve({ x: axis.values(y.length), y, id: name, colour });
}

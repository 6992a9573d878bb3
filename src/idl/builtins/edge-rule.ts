import { GRID_EDGES, type GridEdge } from "../../numeric/filters/grids";
import type { Call } from "./builtin";

/** What the keywords /edge_truncate, /edge_wrap, /edge_zero and /edge_mirror ask for. */
export function edgeRuleOf(call: Call): GridEdge | undefined {
  return GRID_EDGES.find((edge) => call.flag(`edge_${edge}`));
}

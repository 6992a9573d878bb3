import { createGuideSession } from "./guide";

/** A session for IDL's graphics. `numbers` evaluates a GUIDE expression, and `layers` is all that a figure holds. */
export function drawingSession(options = {}) {
  const session = createGuideSession(options);
  const { plotter } = session.workspace;
  return {
    ...session,
    plotter,
    figure: () => plotter.figure(),
    numbers: (expression) => Array.from(session.guide.evaluate(`double([${expression}])`)),
    layers: (kind) => plotter.figure().panels.flatMap(({ layers }) => layers.filter((layer) => layer.kind === kind)),
  };
}

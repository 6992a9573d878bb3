import util from "node:util";
import { hasControls, withoutControls } from "../support/control-characters";
import type { Terminal } from "./terminal";

/** `table`, `group` and the others print through these. */
const PRINTING_METHODS = ["log", "info", "debug", "warn", "error"] as const;

/** Makes `console.log` in users' code print as the terminal does: cleaned, and above a line that is being typed. */
export function adoptGlobalConsole(terminal: Terminal): void {
  for (const method of PRINTING_METHODS) {
    const show = globalThis.console[method];
    globalThis.console[method] = (...values) => {
      const plain = util.format(...values);
      // Sound values go to Node as they are, for it to colour.
      terminal.interject(() => (hasControls(plain) ? show(withoutControls(plain)) : show(...values)));
    };
  }
}

import type * as Zeromq from "zeromq";
import { requireOptionalPackage } from "../../support/optional-package";

export function zeromq(): typeof Zeromq {
  return requireOptionalPackage("zeromq", "Talking to spectrometer banks");
}

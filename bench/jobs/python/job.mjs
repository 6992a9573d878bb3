import { execFileSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import path from "node:path";
import { ROOT } from "../../../scripts/files.mjs";
import { DATA, describeRun, jobFile, python, race, requireEqualResults, speedUp } from "../../harness.mjs";
import { wideObservation } from "../observations.mjs";

/** The Python of an environment that holds a new wheel and what that requires, as after `pip install`. */
function installWheel() {
  const run = (program, ...args) => execFileSync(program, args, { cwd: ROOT, stdio: ["ignore", "ignore", "inherit"] });
  const environment = path.join(DATA, "python");
  const interpreter = path.join(environment, "bin/python");
  run("npm", "run", "--silent", "wheel");
  if (!existsSync(interpreter)) run("python3", "-m", "venv", environment);
  const wheel = path.join("python/dist", readdirSync(path.join(ROOT, "python/dist"))[0]);
  const pip = ["-m", "pip", "--quiet", "--disable-pip-version-check"];
  run(interpreter, ...pip, "uninstall", "--yes", "gbt");
  run(interpreter, ...pip, "install", wheel);
  return interpreter;
}

export default function* fromPython() {
  const file = wideObservation("onoff.fits", { mode: "OnOff" });
  const interpreter = installWheel();
  const { specutils, numpy, importAlone, dysh } = race({
    specutils: [interpreter, jobFile("python/client.py"), file, "specutils"],
    numpy: [interpreter, jobFile("python/client.py"), file, "numpy"],
    importAlone: [interpreter, "-c", "import specutils"],
    dysh: python(jobFile("all_bands.py"), file, "getps"),
  });
  requireEqualResults(specutils, dysh, 1e-5);
  requireEqualResults(numpy, dysh, 1e-5);
  const asSpectra = speedUp("From Python, 800 MB to specutils spectra: times faster than dysh", specutils, dysh, 15);
  yield { ...asSpectra, detail: `${asSpectra.detail}; \`import specutils\` alone takes ${describeRun(importAlone)}` };
  yield speedUp("From Python, 800 MB to numpy arrays: times faster than dysh", numpy, dysh, 15);
}

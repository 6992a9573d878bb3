import { mean_tsys } from "../../../src/calibration/arithmetic/core-functions";
import { assertClose, assertUserError } from "../../support/assertions";

// The diode adds 1 count and 2 K. As in GBTIDL, edges of e channels leave channels e to N − e, both included.
const OFF = [90, 20, 10, 10, 10, 50];
const ON = OFF.map((counts) => counts + 1);

test.each([
  [{ nedge: 1 }, 20],
  [{ nedge: 2 }, 10],
  [{ fedge: 0.25 }, 20],
])("mean_tsys with %j averages to %d counts", (options, counts) => {
  assertClose(mean_tsys(ON, OFF, 2, options), 2 * counts + 1, 1e-12);
});

test.each([{ nedge: 4 }, { nedge: -1 }, { nedge: 1.5 }, { fedge: 0.7 }])("mean_tsys refuses %j", (options) => {
  assertUserError(() => mean_tsys(ON, OFF, 2, options), /edge/);
});

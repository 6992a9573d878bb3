import { Spectrum, UserError, defineCommand, integer, output, toggle } from "../../src/index";
import { assertUserError } from "../support/assertions";
import { createSession } from "../support/session";

function sessionWithProbe(run = (_workspace, values) => ({ ...values })) {
  const session = createSession();
  const args = { width: integer({ min: 1, help: "" }) };
  const options = {
    decimate: toggle({ help: "" }),
    depth: integer({ default: 3, help: "" }),
    count: output({ help: "" }),
  };
  session.commands.add("test", defineCommand({ name: "probe", summary: "", args, options, run }));
  return session;
}

test("keywords shorten, text becomes a number, and defaults fill in", () => {
  expect(sessionWithProbe().procs.probe("5", { DEC: 1 })).toEqual({ width: 5, decimate: true, depth: 3 });
});

test.each([
  ["a missing argument", [], /needs width/],
  ["a value out of range", [0], /width cannot be 0.*at least 1/],
  ["a surplus argument", [1, 2], /at most 1/],
  ["an ambiguous keyword", [1, { de: 1 }], /ambiguous.*decimate or depth/],
  ["a mistyped keyword", [1, { detph: 1 }], /Did you mean depth/],
  ["a keyword given twice", [1, { dep: 1, depth: 2 }], /twice/],
])("%s is refused", (_name, args, message) => {
  assertUserError(() => sessionWithProbe().procs.probe(...args), message);
});

test("outputs come back as the return value", () => {
  const { procs } = sessionWithProbe((_workspace, { width }, { outputs }) => void (outputs.count = 2 * width));
  expect(procs.probe(4)).toEqual({ count: 8 });
});

test("a failed command leaves the workspace as it was", () => {
  const { procs, g } = sessionWithProbe((workspace) => {
    workspace.replaceCurrent(new Spectrum(Float32Array.of(1)));
    workspace.g.nfit = 7;
    throw new UserError("Late failure.", "None.");
  });
  assertUserError(() => procs.probe(1), /Late failure/);
  expect([g.s[0].nchan, g.nfit]).toEqual([0, 0]);
});

test("a stored spectrum remembers the command", () => {
  const { procs, g } = sessionWithProbe((workspace) => workspace.replaceCurrent(new Spectrum(Float32Array.of(1))));
  procs.probe(5, { dec: true });
  expect(g.s[0].history).toEqual(["probe, 5, /decimate"]);
});

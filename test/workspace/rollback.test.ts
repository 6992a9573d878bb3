// The cases come from the workspace's own fields, so a new field is covered without being named here.
import path from "node:path";
import { UserError, defineCommand, writeSdfits } from "../../src/index";
import { runSkippedCleanups } from "../../src/support/cleanup";
import { isPlainObject } from "../../src/support/plain-object";
import { takeSnapshot } from "../../src/workspace/saved/snapshot";
import { scratchFolder } from "../support/files";
import { createGuideSession } from "../support/guide";
import { sampleSpectrum } from "../support/kept-spectra";

const BUFFER_LISTS = ["s", "c", "accumbuf"];

/** Runs `work` as the body of one command. */
function asCommand({ commands, procs }, work) {
  commands.add("test", defineCommand({ name: "trial", summary: "", run: () => void work() }));
  procs.trial();
}

/** Each does `work` in a command that does not succeed, and returns what `look` sees afterwards. */
const mishaps = {
  "a failure"(session, work, look) {
    const fail = () => {
      work();
      throw new UserError("It failed.", "");
    };
    expect(() => asCommand(session, fail)).toThrow("It failed.");
    return look();
  },
  // Ctrl-C runs no finally block, only the clean-ups, so the look comes before the command unwinds.
  "an interruption"(session, work, look) {
    let seen;
    asCommand(session, () => {
      work();
      runSkippedCleanups();
      seen = look();
    });
    return seen;
  },
};

/** Every place that a command may assign to, as its name, its holder and its key. */
function placesIn(workspace) {
  const { g } = workspace;
  const keysOf = (name, holder) => Object.keys(holder).map((key) => ({ name: `${name}.${key}`, holder, key }));
  const groups = Object.keys(g).filter((name) => BUFFER_LISTS.includes(name) || isPlainObject(g[name]));
  const members = [workspace, workspace.input, workspace.plotter].flatMap((owner) => Object.entries(owner));
  const parts = members.filter(([, member]) => member !== g && "state" in Object(member));
  return [
    ...keysOf("g", g),
    ...groups.flatMap((name) => keysOf(`g.${name}`, g[name])),
    ...parts.map(([name, holder]) => ({ name, holder, key: "state" })),
  ];
}

function another(value) {
  if (typeof value !== "object") return value + 1;
  return Array.isArray(value) ? [...value] : "nchan" in value ? sampleSpectrum() : { ...value };
}

function changeAll(places) {
  for (const { holder, key } of places) holder[key] = another(holder[key]);
}

/** Returns a function that names the places which no longer hold what they hold now. */
function watch(places) {
  const before = places.map(({ holder, key }) => holder[key]);
  return () => places.filter(({ holder, key }, i) => !Object.is(holder[key], before[i])).map(({ name }) => name);
}

for (const [name, mishap] of Object.entries(mishaps)) {
  test(`every field is put back after ${name}`, () => {
    const session = createGuideSession();
    const places = placesIn(session.workspace);
    const changed = watch(places);
    const work = () => {
      changeAll(places);
      expect(changed()).toHaveLength(places.length);
    };
    expect(mishap(session, work, changed)).toEqual([]);
    expect(places.map((place) => place.name)).toEqual(
      expect.arrayContaining(["g.nfit", "g.c.15", "g.gauss.fit", "g.find.scan", "results", "unsavedFlags"]),
    );
  });
}

test("undo puts back every buffer and accum buffer, and nothing else", () => {
  const session = createGuideSession();
  session.run("freeze");
  const isBuffer = ({ holder }) => BUFFER_LISTS.some((list) => holder === session.g[list]);
  const all = placesIn(session.workspace);
  const buffers = all.filter(isBuffer);
  const others = all.filter((place) => !isBuffer(place) && !/^(undoHistory|g\.(s|c|accumbuf))$/.test(place.name));
  const changedBuffers = watch(buffers);
  asCommand(session, () => changeAll([...buffers, ...others]));
  const changedOthers = watch(others);
  expect(changedBuffers()).toHaveLength(36);
  session.run("undo");
  expect([changedBuffers(), changedOthers()]).toEqual([[], []]);
});

// Rollback is shallow, so these catch a real command that writes deeper than a field.
const data = path.join(scratchFolder(), "data.fits");
const gaussian = Float32Array.from({ length: 64 }, (_, i) => 1 + 5 * Math.exp(-(((i - 32) / 4) ** 2)) + (i % 3) / 50);
const SETUP = `filein, '${data}' & getrec, 0 & chan & accum & addstack, 1 & addresult, 'old' & nregion, [0,15,48,63] &
  nfit, 1 & bshape & gregion, [10,54] & ngauss, 1 & gparamvalues, 0, [5,31,6] & gauss`.replace("\n", "");
const lines = [
  ...["getrec, 1", "bias, 1", "copy, 0, 9", "dcbias, !g.s[0], 1", "dcshift, !g.s[0], 2", "accum", "ave", "sclear"],
  ...["nregion, [1,9]", "clearregion", "nfit, 3 & baseline", "gregion, [20,44] & gauss", "gparamvalues, 0, [1,2,3]"],
  ...["addstack, 0", "emptystack", "setfind, 'scan', 9", "cont", "freeze", "velo", "sety, 0, 1", "oshow"],
  ...["addresult, 'later', 1", "addresult, 'old', 1", "renameresult, 'old', 'later'", "dropresult, /all", "rpn, '1 2'"],
  ...["fileout, 'other.fits'", "undo"],
];

beforeAll(() =>
  writeSdfits(
    data,
    [7, 9].map((scan) => sampleSpectrum(scan, 64, { data: gaussian })),
  ),
);

for (const line of lines) {
  test(`no trace is left of ${line}`, () => {
    const session = createGuideSession();
    session.run(SETUP);
    const look = () =>
      JSON.stringify([takeSnapshot(session.workspace, () => undefined), session.guide.variables.names().sort()]);
    const before = look();
    const work = () => {
      session.run(line);
      expect(look() === before).toBe(false);
    };
    expect(mishaps["a failure"](session, work, look) === before).toBe(true);
  });
}

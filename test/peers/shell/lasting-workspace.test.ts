import fs from "node:fs";
import path from "node:path";
import { writeSdfits } from "../../../src/index";
import { ROOT, scratchFolder } from "../../support/files";
import { sampleSpectrum } from "../../support/kept-spectra";
import { runGbt } from "../../support/processes";
import { openPrompt } from "../../support/terminal";

/** A working folder with a.fits and b.fits, and a home of its own. */
function newPlace() {
  const cwd = scratchFolder();
  for (const name of ["a.fits", "b.fits"]) writeSdfits(path.join(cwd, name), [sampleSpectrum()]);
  return { cwd, home: scratchFolder() };
}

/** Starts the prompt, types the lines and leaves. Returns the baseline order that the run began with. */
async function visit(place, args, lines = "") {
  const prompt = await openPrompt({ ...place, args });
  prompt.type(`print, 'order', !g.nfit\n${lines}exit\n`);
  await prompt.sees(/status 0$/);
  return Number(/^order +(-?\d+)$/m.exec(prompt.screen())[1]);
}

test("a workspace belongs to its folder and its data, and other starts leave it whole", async () => {
  const place = newPlace();
  await visit(place, "a.fits", "nfit, 5\n");
  expect(await visit({ home: place.home }, "")).toBe(0);
  expect(await visit({ home: place.home }, path.join(place.cwd, "a.fits"), "nfit, 6\n")).toBe(0);
  for (const args of ["--demo", "--fresh", "b.fits"]) expect(await visit(place, args)).toBe(0);
  expect(await visit(place, "")).toBe(5);
  await visit(place, "b.fits", "nfit, 7\n");
  expect([await visit(place, "./a.fits"), await visit(place, "b.fits")]).toEqual([5, 7]);
});

test("a workspace of release 0.1 opens from its old place, and joins the folder that continues it", async () => {
  const place = newPlace();
  fs.mkdirSync(path.join(place.home, "state"));
  const oldFile = path.join(place.home, "state/2026-01-01T00-00-00.000Z-1.gbtstate");
  fs.copyFileSync(path.join(ROOT, "test/formats/workspace-1.gbtstate"), oldFile);
  expect(await visit(place, "a.fits")).toBe(0);
  expect(await visit(place, "", "nfit, 4\n")).toBe(2);
  expect([await visit(place, ""), await visit({ home: place.home }, "")]).toEqual([4, 0]);
});

test("restorestate returns to the last savestate, whatever was typed since", async () => {
  const place = newPlace();
  await visit(place, "", "nfit, 3\nsavestate\nnfit, 4\nnfit, 5\nrestorestate\n");
  const options = { cwd: place.cwd, env: { GBT_HOME: place.home } };
  expect(runGbt(["-e", "restorestate, /list"], options).stdout.trim().split("\n")).toHaveLength(1);
  expect(await visit(place, "")).toBe(3);
});

test("a closed terminal whose signal is not passed on does not save half a line", async () => {
  const place = newPlace();
  const prompt = await openPrompt({ ...place, ignoresHangUp: true });
  prompt.type("nfit, 3\nnfit, 4 & read, x, prompt='bu'+'sy'\n");
  await prompt.sees(/busy$/);
  prompt.close();
  expect(await prompt.exitStatus()).toBe("141");
  expect(await visit(place, "")).toBe(3);
});

test(".save replays from the restored workspace, and a script starts without it", async () => {
  const place = newPlace();
  await visit(place, "", "addresult, 'kept', 6\n");
  const second = await openPrompt(place);
  second.type("kept * 7\n.save run.gbt\n");
  await second.sees(/Restored the last workspace: 1 result[^]*\n42\n[^]*Saved run\.gbt/);
  expect(runGbt(["run.gbt"], { cwd: place.cwd })).toMatchObject({ status: 0, stdout: "42\n" });
  expect(runGbt(["-e", "kept"], { cwd: place.cwd, env: { GBT_HOME: place.home } }).status).toBe(1);
});

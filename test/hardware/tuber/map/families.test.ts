// What scripts that were written for pydfmux and rfmux expect of a map.
import { CRS, ChannelMapping, Crate, Dfmux, ReadoutModule, Resonator, Wafer } from "../../../../src/index";
import { load_session, simulateBoards } from "../../../../src/index";
import { listenToReports } from "../../../../src/support/reporter";
import { assertUserError } from "../../../support/assertions";
import { recordingReporter } from "../../../support/hardware";

let simulation, hostname;
beforeAll(async () => {
  simulation = await simulateBoards();
  [hostname] = simulation.hostnames;
});
afterAll(() => simulation.close());

test("a board that lists no mezzanines has both, so that every carrier can be cleared and the power cut", async () => {
  const board = load_session(`!HardwareMap [ !Dfmux { serial: "004", hostname: "${hostname}" } ]`).query(Dfmux).one();
  const carrier = ["Normalized", "carrier"];
  await board.set_amplitude(0.5, ...carrier, 128, 4, 2);
  const results = await board.tuber_context((ctx) => {
    for (const { mezzanine, modules } of board.mezzanines)
      for (const { module, channels } of modules)
        for (const { channel } of channels) ctx.set_amplitude(0, ...carrier, channel, module, mezzanine);
  });
  expect([results.length, await board.get_amplitude(...carrier, 128, 4, 2)]).toEqual([2 * 4 * 128, 0]);
  await board.mezzanines.set_mezzanine_power(false);
  expect(await board.mezzanines.get_mezzanine_power()).toEqual([false, false]);
});

test("a loop over parts that the map lacks is warned of, but not one over an empty filter", () => {
  const reporter = recordingReporter();
  const stopListening = listenToReports(reporter);
  const map = load_session("!HardwareMap [ !Crate { serial: 1 }, !CRS { serial: 2 }, !Wafer { name: w } ]");
  const [crate, crs, wafer] = [Crate, CRS, Wafer].map((kind) => map.query(kind).one());
  const queries = [crate.slots, crs.mezzanines, wafer.resonators, map.query(Dfmux), crs.modules.filter(() => false)];
  expect(queries.flatMap((query) => [...query])).toEqual([]);
  stopListening();
  expect(reporter.warnings.map((warning) => warning.split(",")[0])).toEqual([
    "IceCrate('1') lists no boards in its slots",
    "CRS('2') has no mezzanines",
    "Wafer('w') lists no detectors",
    "The map has no objects of the kind Dfmux",
  ]);
});

test("a mock map has no address beyond loopback, wherever its flavour stands", async () => {
  const map = load_session(`!HardwareMap
- !CRS { serial: "0024" }
- !CRS { serial: "0025", hostname: board.invalid }
- !flavour "rfmux.mock"
- !Crate { serial: "1", slots: [!CRS {}] }
- !CRS { hostname: "${hostname}" }`);
  const boards = map.query(CRS).all();
  expect(boards.pop().tuber_hostname).toBe(hostname);
  expect(boards).toHaveLength(3);
  for (const board of boards) assertUserError(() => board.tuber_hostname, /is in a mock map.*simulateBoards/);
  boards[0].hostname = hostname;
  await boards[0].resolve();
  expect(await boards[0].get_fir_stage()).toBe(6);
});

test("rfmux's names are links, not remote methods", () => {
  const map = load_session(
    `!HardwareMap [ !CRS { serial: 0024, hostname: "${hostname}", online: false, backplane_serial: 007 } ]`,
  );
  const crs = map.query(CRS).one();
  const channel = crs.module[2].channel[3];
  expect([crs.online, crs.backplane_serial, crs.module[2].index()]).toEqual([false, "007", "crs0024_rmod2"]);
  expect(
    map
      .query(ReadoutModule)
      .filter((module) => module.crs.serial === "0024")
      .count(),
  ).toBe(8);
  expect([channel.resonator, channel.mezzanine, channel.frequency]).toEqual([null, null, null]);
  const wafer = new Wafer({ name: "w", resonators: [new Resonator({ name: "r1" })] });
  const mapping = new ChannelMapping({ resonator: wafer.resonator.r1, readout_channel: channel });
  expect([channel.resonator.name, mapping.resonator.name, wafer.resonators.name]).toEqual(["r1", "r1", ["r1"]]);
  expect([channel.crs.serial, mapping.crs.serial]).toEqual(["0024", "0024"]);
  expect(new Dfmux().mezzanine[2].module[1].channel[1].mezzanine.mezzanine).toBe(2);
});

// Clears every channel of two simulated boards, call by call and then through a context, and reads futures.
import { Dfmux, load_session, simulateBoards } from "gbt";

const { hostnames } = await simulateBoards({ boards: 2, family: "old" });
const hwm = load_session(`
  !HardwareMap
  - !Dfmux { serial: "004", hostname: "${hostnames[0]}" }
  - !Dfmux { serial: "019", hostname: "${hostnames[1]}" }
`);
const dfmuxes = hwm.query(Dfmux);
await dfmuxes.tuber_resolve();
const d: Dfmux = dfmuxes[0];

async function countRequests(title: string, work: () => Promise<unknown>) {
  const before = await d.get_request_count();
  await work();
  console.log(title, (await d.get_request_count()) - before - 1);
}

// The slow way is a request for each call: 512 for one module, and 4,096 for a board.
await countRequests("requests for one module, call by call:", async () => {
  for (const c of d.mezzanine[1].module[1].channels) {
    await c.set_frequency(0, d.UNITS.HZ, d.TARGET.CARRIER);
    await c.set_frequency(0, d.UNITS.HZ, d.TARGET.DEMOD);
    await c.set_amplitude(0, d.UNITS.NORMALIZED, d.TARGET.CARRIER);
    await c.set_amplitude(0, d.UNITS.NORMALIZED, d.TARGET.NULLER);
  }
});

// Calls on a context are queued, and leave as one request when its function returns.
function clearChannels(board: Dfmux) {
  const { UNITS, TARGET } = board;
  return board.tuber_context((ctx) => {
    for (const [i, mezzanine] of board.mezzanine.items()) {
      for (const [j, module] of mezzanine.module.items()) {
        for (const [k] of module.channel.items()) {
          ctx.set_frequency(0, UNITS.HZ, TARGET.CARRIER, k, j, i);
          ctx.set_frequency(0, UNITS.HZ, TARGET.DEMOD, k, j, i);
          ctx.set_amplitude(0, UNITS.NORMALIZED, TARGET.CARRIER, k, j, i);
          ctx.set_amplitude(0, UNITS.NORMALIZED, TARGET.NULLER, k, j, i);
        }
      }
    }
  });
}
await countRequests("requests for a whole board, in a context:", () => clearChannels(d));

// Batch within a board, and go in parallel across boards.
const results: unknown[][] = await dfmuxes.call_with(clearChannels);
console.log("calls on each board:", results.map(({ length }) => length).join(" "));

// A queued call gives a future, which has its result once the context is flushed.
const ctx = d.tuber_context();
const sensors: string[] = Object.values(d.TEMPERATURE_SENSOR);
const futures = sensors.map((sensor) => ctx.get_motherboard_temperature(sensor));
console.log(futures[0]);
await ctx.flush();
sensors.forEach((sensor, n) => console.log(sensor, futures[n].result()));

import { threadCount } from "../../src/support/threads";

const NAMES = ["GBT_THREADS", "SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE", "SLURM_JOB_CPUS_PER_NODE"];
const environment = { ...process.env };

beforeEach(() => NAMES.forEach((name) => Reflect.deleteProperty(process.env, name)));
afterAll(() => Object.assign(process.env, environment));

test.each([
  [{}, 8],
  [{ GBT_THREADS: "" }, 8],
  [{ GBT_THREADS: "3" }, 3],
  [{ GBT_THREADS: "64" }, 8],
  [{ SLURM_CPUS_PER_TASK: "2", SLURM_CPUS_ON_NODE: "6" }, 2],
  [{ SLURM_CPUS_ON_NODE: "6" }, 6],
  [{ SLURM_JOB_CPUS_PER_NODE: "4(x2),3" }, 4],
  [{ SLURM_CPUS_PER_TASK: "2", GBT_THREADS: "5" }, 2],
])("with %j, of 8 threads that are wanted %d may run", (settings, expected) => {
  Object.assign(process.env, settings);
  expect(threadCount(8)).toBe(expected);
});

test.each(["0", "-1", "1.5", "many"])("GBT_THREADS=%s is refused", (text) => {
  process.env.GBT_THREADS = text;
  expect(() => threadCount()).toThrow(`GBT_THREADS is '${text}'`);
});

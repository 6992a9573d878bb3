// The routines on data containers that have no command of their own.
import { writePlotFile } from "../../plot/plot-file";
import { Accumulator } from "../../spectrum/averaging/accumulator";
import { powerSpectrum } from "../../spectrum/fourier";
import { regriddedAxis } from "../../spectrum/channel-grid";
import { replaceChannels } from "../../spectrum/edit";
import { channelRange } from "../../spectrum/regions";
import { Spectrum } from "../../spectrum/spectrum";
import { func, procedure, type Call, type Declaration } from "../builtins/builtin";
import { expandFileName } from "../system/search-path";
import { toHost } from "../values/host";
import { FLOAT } from "../values/types";
import { allocate, long, type Value } from "../values/values";
import { container, filledContainer, int, note, optionalContainer, optionalText } from "./arguments";
import { orNoted, replaceContents, workspaceOf } from "./arguments";

function countBlanks(call: Call): Value {
  const dc = optionalContainer(call, 0);
  call.give(1, () => long(dc?.nchan ?? -1));
  return long(dc?.data.reduce((count, sample) => count + Number(Number.isNaN(sample)), 0) ?? -1);
}

function mismatchOf(first: Spectrum | undefined, second: Spectrum | undefined): string | undefined {
  if (!first || !second) return `The ${first ? "second" : "first"} value is not a data container.`;
  if (first.nchan === 0 || second.nchan === 0) return `The ${first.nchan ? "second" : "first"} container is empty.`;
  return first.nchan === second.nchan ? undefined : `The containers have ${first.nchan} and ${second.nchan} channels.`;
}

function checkPair(call: Call): Value {
  const mismatch = mismatchOf(optionalContainer(call, 0), optionalContainer(call, 1));
  call.give(2, () => mismatch ?? "no error");
  return int(mismatch === undefined);
}

function replaceByPower(call: Call): void {
  const dc = filledContainer(call, 0);
  const power = powerSpectrum(dc);
  if (Number.isNaN(power.data[0])) note(call, "the data hold blanks, so all is blank; fill them first with dcinterp");
  replaceContents(call, dc, power);
}

function resize(call: Call): void {
  const dc = container(call, 0);
  const nchan = Math.round(call.number(1));
  if (dc.isContinuum) return note(call, "it works on spectra only, so nothing was changed");
  if (!(nchan >= 1)) return note(call, `a spectrum cannot have ${nchan} channels, so nothing was changed`);
  const data = (allocate(FLOAT, [nchan]).data as Float32Array).fill(call.flag("zero") ? 0 : NaN);
  const prepended = call.flag("beginning") ? Math.max(0, nchan - dc.nchan) : 0;
  data.set(dc.data.subarray(0, nchan), prepended);
  const settings = ["zero", "beginning"].filter((name) => call.flag(name)).map((name) => `/${name}`);
  replaceContents(call, dc, dc.with({ data, ...regriddedAxis(dc, -prepended, 1) }), [String(nchan), ...settings]);
}

/** What a copy of `replace` calls: one range of buffer 0. */
function replaceRange(call: Call): void {
  const workspace = workspaceOf(call);
  const { current } = workspace;
  const range = channelRange(call.number(0), call.number(1, call.number(0)), current.nchan);
  const filling = call.flag("zero") ? 0 : call.flag("blank") ? NaN : undefined;
  const describe = () => `replace_chans, ${range.join(", ")}`;
  workspace.transaction(describe, () => workspace.replaceCurrent(replaceChannels(current, range, filling)));
}

function writeTable(call: Call): void {
  const { plotter, console } = workspaceOf(call);
  const range = { brange: call.optionalNumber("brange"), erange: call.optionalNumber("erange") };
  const table = call.has(0) ? plotter.files.table(filledContainer(call, 0), range) : plotter.files.shownTable(range);
  const file = optionalText(call, "file");
  if (file === undefined || file === "/dev/tty") console.write(table);
  else writePlotFile(expandFileName(file), table, call.flag("overwrite"));
}

/** The array borrows the template's header, so that the two can disagree only in what the caller gave. */
function accumulateArray(call: Call): void {
  const accumulator = toHost(call.value(0));
  if (!(accumulator instanceof Accumulator))
    throw call.error("it needs an accumulator.", "Make one as {accum_struct}.");
  const { template } = accumulator;
  const exposure = call.number(2);
  if (!(exposure > 0)) note(call, `teff is ${exposure}, so 1 s is assumed`);
  const spectrum = (template ?? new Spectrum()).with({
    data: Float32Array.from(call.numbers(1)),
    exposure: exposure > 0 ? exposure : 1,
    tsys: call.number(3),
    frequency_resolution: call.number(4),
    duration: call.number(5),
    frequency_interval: call.number(6),
  });
  const weight = call.has("wt") ? call.numbers("wt") : undefined;
  const reporter = call.flag("quiet")
    ? { warn: () => undefined, progress: () => undefined }
    : workspaceOf(call).console;
  orNoted(call, false, () => accumulator.add(spectrum, { weight, reporter }));
  if (template?.nchan === spectrum.nchan) accumulator.template = template;
}

export const routines = (): Declaration[] => [
  func("count_blanks(dc, [size])", countBlanks),
  func("dcpaircheck(first, second, [message])", checkPair),
  procedure("dcpowspec, dc", replaceByPower),
  procedure("dcresize, dc, nchan, /zero, /beginning", resize),
  procedure("replace_chans, bchan, [echan], /zero, /blank", replaceRange),
  procedure("dcascii, [dc], brange=, erange=, file=, /overwrite", writeTable),

  procedure("accumulate, accumulator, data, teff, tsys, f_res, tint, f_delt, wt=, /quiet", accumulateArray),
];

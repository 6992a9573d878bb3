// GBTIDL's I/O objects beside those in !g. Their methods are in runtime/io-methods.ts.
import path from "node:path";
import { expandHome } from "../../support/paths";
import { RecordIo } from "../../workspace/record-io";
import { func, type Call, type Declaration } from "../builtins/builtin";
import { ioMethod } from "../runtime/io-methods";
import { toHost } from "../values/host";
import { describe, IdlArray, long, ObjectReference, type Value } from "../values/values";
import { int, note, orNoted, workspaceOf } from "./arguments";

const newObject = (call: Call, kind: RecordIo["kind"]) => RecordIo.independent(workspaceOf(call), kind);

function openFile(call: Call): Value {
  const { console, output } = workspaceOf(call);
  const name = call.has(0) ? call.text(0) : console.ask("SDFITS file or directory: ").trim();
  // GBTIDL hands the name that was chosen back to the caller.
  if (!call.has(0)) call.give(0, () => name);
  if (output.exists && path.resolve(expandHome(name)) === path.resolve(output.state.path))
    throw call.error(`${name} is the output file.`, "Read it through !g.lineoutio, or choose another with fileout.");
  const io = newObject(call, call.flag("continuum") ? "continuum" : "line");
  io.open(name);
  return new ObjectReference(io);
}

function selectData(call: Call): Value {
  const io = toHost(call.value(0));
  if (!(io instanceof RecordIo))
    throw call.error(`it needs an I/O object, not ${describe(call.value(0))}.`, "Give one such as !g.lineio.");
  if (!io.is_data_loaded()) note(call, "no data are open");
  const criteria = new Map([...call.keywords].filter(([name]) => name !== "count"));
  const records = io.is_data_loaded() ? ioMethod("get_index")({ io, args: [], keywords: criteria }) : undefined;
  call.give("count", () => long(records instanceof IdlArray ? records.data.length : 0));
  return records ?? long(-1);
}

/** Whether a file may become the output, or without /out the input. */
function isFreeOfConflicts(call: Call): Value {
  const { input, output } = workspaceOf(call);
  const inUse = call.flag("out") ? input.protectedFiles : [path.resolve(output.state.path)];
  return int(!inUse.includes(path.resolve(expandHome(call.text(0)))));
}

export const routines = (): Declaration[] => [
  func("sdfitsin([name], /directory, /continuum, /new_index)", (call) => orNoted(call, long(-1), () => openFile(call))),
  func("select_data(io, count=, _extra=)", selectData),
  func("check_file_conflicts(name, /in, /out)", isFreeOfConflicts),
  func("io_sdfits_line__new()", (call) => new ObjectReference(newObject(call, "line"))),
  func("io_sdfits_cntm__new()", (call) => new ObjectReference(newObject(call, "continuum"))),
  func("io_sdfits_writer__new()", (call) => new ObjectReference(newObject(call, "keep"))),
];

import fc from "fast-check";
import fs from "node:fs";
import path from "node:path";
import { scratchFolder } from "../support/files";
import { fuzz, unlessRefused } from "../support/fuzz";
import { differingChannels, noisyFile, readBack, recipeOf, replayed, sessionWithData } from "./replaying";

const upTo = (max) => fc.integer({ min: 0, max });
const one = (...choices) => fc.constantFrom(...choices);
/** Random lines of the given form. */
const line = (texts, ...parts) => fc.tuple(...parts).map((values) => String.raw(texts, ...values));
const scan = one(1, 3);
const buffer = upTo(2);
const accumulator = upTo(3);

const lines = fc.oneof(
  line`getps, ${scan}, plnum=${upTo(1)}${one("", ", /eqweight", ", units='Jy'", ", tsys=21.3", ", /skipflag")}`,
  line`getps, ${scan}, /keepints & kgetrec, nrecords(/keep) - ${one(1, 2)}`,
  one("getfs, 5", "getfs, 5, /nofold", "getfs, 5, /nofold & fold", "gettp, 2", "getsigref, 1, 4"),
  line`getrec, ${upTo(15)}`,
  line`flag, ${one(1, 2, 3, 5)}, chans=${upTo(120)}, intnum=${upTo(1)} & getps, ${scan}`,
  one("unflag, /all", "undo", "undo, 2", "freeze", "unfreeze", "show", "clear", "velo", "chan", "setframe, 'BAR'"),
  line`accum, ${accumulator}${one("", ", weight=0.3", ", weight=findgen(128)/7+1", ", dc=1", ", align='velocity'")}`,
  line`accum, ${accumulator} & getps, ${scan} & gshift, vshift() + 0.37 & accum`,
  line`ave, ${accumulator}${one("", ", /noclear")}`,
  line`sclear, ${accumulator}`,
  line`${one("copy", "copy", "move")}, ${buffer}, ${buffer}`,
  line`${one("add", "subtract", "multiply")}, ${buffer}, ${buffer}, ${buffer}`,
  line`${one("scale", "bias", "gshift")}, ${one("0.1", "1d/3", "-2", "1e-7")}`,
  one("hanning", "boxcar, 3", "gsmooth, 3", "invert", "replace, 10, 12", "dcboxcar, !g.s[0], 5", "gconvol, [1,2,1]"),
  line`nregion, [${upTo(20)}, 40, 90, 120] & nfit, ${upTo(3)}`,
  line`!g.nfit = ${upTo(3)} & !g.regions[1, 0] = 33`,
  one("baseline", "baseline, modelbuffer=1", "bshape", "bsubtract", "bmodel", "bshape & getps, 3 & bsubtract"),
  one("gregion, [40, 90] & ngauss, 1 & gparamvalues, 0, [2, 64, 9] & gauss, modelbuffer=0, /quiet"),
  one("addresult, 'held'", "useresult, 'held'", "rpn, '#0 held - 2 / >#0'", "data_copy, !g.s[0], mine"),
  one("set_data_container, mine", "set_data_container, dcextract(!g.s[0], 0)"),
  line`rows = getchunk(scan=${scan}) & accum, dc=rows[${upTo(3)}] & putchunk, rows & kgetrec, nrecords(/keep) - 2`,
  line`emptystack & select, scan=${scan}, plnum=${upTo(1)} & avgstack${one("", ", /noclear")}`,
  line`workset, 'some', scan=${scan}, cal='F' & ${one("aveset, 'some'", "getset, some, 1")}`,
  one("keep", "kgetrec, 0", "keep & kgetrec, nrecords(/keep) - 1", "sprotect_off & nsave, 1", "nget, 1"),
  one("savestate, STATE", "restorestate, STATE", "savestate, STATE & restorestate, STATE"),
);

test("the recipe of any sequence of commands makes the same spectrum, after keep and a change of flags", () => {
  const file = noisyFile();
  const flagFile = file.replace(/fits$/, "flag");
  const property = fc.property(fc.array(lines, { minLength: 8, maxLength: 30 }), fc.boolean(), (typed, isKept) => {
    fs.rmSync(flagFile, { force: true });
    const session = sessionWithData(file);
    const state = `'${path.join(scratchFolder(), "saved.gbtstate")}'`;
    session.run("getps, 1 & copy, 0, 1 & getps, 3 & copy, 0, 2 & accum & data_copy, !g.s[1], mine & addresult, 'held'");
    for (const text of typed) unlessRefused(() => session.run(text.replaceAll("STATE", state)));
    // The result is made to depend on as much as possible of what went before.
    for (const text of ["accum", "accum, dc=1", "accum, dc=2", "ave"]) unlessRefused(() => session.run(text));
    fc.pre(session.g.s[0].nchan > 0);
    const expected = session.g.s[0];
    session.run("keep & flag, [1, 3, 5], bchan=60, echan=70");
    const stored = () => [flagFile, session.workspace.output.state.path].map((name) => fs.readFileSync(name, "latin1"));
    const before = stored();

    const script = recipeOf(isKept ? readBack(session, session.procs.nrecords({ keep: true }) - 1) : session);
    const [found] = replayed(script).g.s;
    expect(differingChannels(expected, found)).toEqual([]);
    expect([found.units, found.polarization]).toEqual([expected.units, expected.polarization]);
    expect(found.reference_channel).toBeCloseTo(expected.reference_channel, 6);
    expect(script).not.toContain("fileout");
    expect(stored()).toEqual(before);
  });
  fuzz(property, 25);
});

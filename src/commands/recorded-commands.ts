// Which commands recipes are made of. The recorder sees for itself what they read, so they need no code for it.
import type { RecordedCall } from "../workspace/recipes/recorder";
import type { Call, Command } from "./command";

/**
 * Recipes are read from files that anyone may have written, and may name only these commands. So a command belongs
 * here only if, whatever its arguments, it runs no program (but see below) and writes no file except through
 * `output.append`. What
 * any other command makes is reported as having no recipe, unless it only calls these or moves containers about.
 */
const RECORDED = new Set(
  `get getrec getscan getchunk kget kgetrec kgetscan nget getset aveset read_spectrum cubespectrum
   getps gettp getcal getsigref getfs fold getnod getbs subbeamnod snodka getmap accum ave avgstack
   dototalpower docal dosigref dofullsigref dofreqswitch gettcal dcfold dcsetunits
   copy move set_data_container data_copy dcextract add subtract multiply divide scale dcscale bias dcbias
   baseline bshape bsubtract bmodel autobaseline bsinusoid gauss fitgauss gshow autogauss
   boxcar dcboxcar hanning dchanning gsmooth dcsmooth decimate dcdecimate gconvol dcconvol resample dcresample regrid dcregrid
   gshift dcshift gfft dcfft powspec setfframe dcsetfframe fixvframe
   replace clip dcclip ginterp dcinterp mediansub dcmediansub spurinterp dcspurinterp invert dcinvert`.split(/\s+/),
);

/** Keywords of those commands that run a program, with what the error says of each. */
export const UNREPEATABLE_KEYWORDS: ReadonlyMap<string, string> = new Map([
  ["forecast", "asked the weather program, whose answers change. Save them with getforecast, and give weather="],
]);

/** What a recipe's script uses to set the scene for those. */
const HELPERS = /^(recipe_\w+|filein|fileout|line|cont|sclear|workset|seq|rpn)$/;

/** A user's command of the same name does not count. Its group is the path of its file, or in tests "session". */
export function isRecordedCommand(command: Command, commands: Call["commands"]): boolean {
  return RECORDED.has(command.name) && /^(?!session$)[a-z-]+$/.test(commands.groupOf(command));
}

export function isRecipeHelper(command: Command): boolean {
  return HELPERS.test(command.name);
}

/** `options` have their full names. */
export function recordedCall(
  command: Command,
  args: readonly unknown[],
  options: Readonly<Record<string, unknown>>,
  describe: () => string,
  passing: Call["passing"],
): RecordedCall {
  const positional = Object.keys(command.args ?? {}).map((name, position) => [name, args[position]] as const);
  const given = [...positional, ...Object.entries(options)].flatMap(([name, value], position) => {
    const parameter = position < positional.length ? command.args?.[name] : command.options?.[name];
    if (value === undefined || parameter?.role !== "input") return [];
    const isPath = parameter.completes === "path";
    return { name, value: isPath ? parameter.coerce(value) : value, isPath };
  });
  return { command: command.name, given, describe, passing };
}

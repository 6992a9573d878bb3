// The words of a question, and the other words by which the commands and the manual may know the same thing.

const FILLERS = new Set(
  "a an and are by can do does for from how i in into is it my of on or the to what with".split(" "),
);
const ENDING = /(?<=\w{3})(i[sz]ations?|i[sz](e[sd]?|ing)|ations?|at(e[sd]?|ing)|ings?|ie[sd]|e[sd]?|y|um|a|(?<!s)s)$/;

/** What an astronomer may type, and what it means here. A command's name puts that command near the top. */
export const SYNONYMS: Readonly<Record<string, string>> = {
  "flux jansky jy": "jy units gmeasure gmoment stats dcsetunits measure",
  "integrate integral area intensity": "gmoment gmeasure stats intervalstats",
  "width linewidth fwhm w50 w20": "gmeasure autogauss gauss gmoment",
  "polarization pol stokes": "polarization plnum showiftab",
  export: "write_spectrum write_ascii savefig keep saveset save",
  "save write store output": "keep fileout write_spectrum savefig savestate",
  "open load read import input": "filein dirin read_spectrum",
  "doppler lsr lsrk heliocentric barycentric topocentric": "setframe setveldef setfframe frame_velocity frame axes",
  redshift: "setvoffset setveldef",
  velocity: "velo setframe setveldef setvoffset",
  "smooth bin rebin downsample": "boxcar hanning gsmooth decimate resample",
  "average combine coadd stacking": "accum ave avgstack aveset",
  "noise rms sigma snr sensitivity": "stats radiometer",
  "rfi interference spike birdie": "flagrfi flag replace flagspurs",
  "mask bad blank": "flag replace clip",
  "continuum bandpass": "baseline cont",
  "ripple sine": "bsinusoid",
  "fit gaussian": "gauss autogauss fitgauss",
  peak: "stats intervalstats autogauss",
  "grid gridding otf cube mapping raster gbtgridder": "makecubes sdimaging getmap",
  "gbtpipeline gbtpipe": "makecubes",
  "stripes striping basket weave weaving": "sdimaging",
  "onoff offon ps": "getps",
  "fs fsw": "getfs",
  "tsys chopper argus": "vanecal",
  system: "tsys",
  "opacity atmosphere weather": "tau get_tau",
  "reduce reduction pipeline": "calibrate quicklook makecubes",
  "figure image picture": "savefig",
  "display view draw": "show plotter",
  "overplot overlay compare": "oshow gbtoplot",
  zoom: "setx setxy unzoom",
  label: "annotate",
  "identify catalogue catalog splatalogue": "molecule moleculeread recomball",
  fft: "gfft powspec",
  "trim crop": "dcextract bdrop edrop",
  "metadata coordinates": "header getradec",
  "observations scans log": "summary",
  "revert mistake": "undo",
};

/** Crude, but the same on both sides: "nodding" and "nods" give "nod", and "polarised" and "polarization" "polar". */
export function stem(word: string): string {
  return word.replace(ENDING, "").replace(/(?<=\w{2})([dgnprt])\1$/, "$1");
}

export function wordsIn(text: string): string[] {
  return text.toLowerCase().match(/[a-z\d]+/g) ?? [];
}

export interface Term {
  readonly stem: string;
  /** Other words and command names for it, the best first. */
  readonly synonyms: readonly string[];
}

export function termsOf(question: string): Term[] {
  const stems = wordsIn(question)
    .filter((word) => !FILLERS.has(word))
    .map(stem);
  return [...new Set(stems)].map((typed) => ({
    stem: typed,
    synonyms: Object.entries(SYNONYMS).flatMap(([words, meanings]) =>
      wordsIn(words).map(stem).includes(typed) ? meanings.split(" ") : [],
    ),
  }));
}

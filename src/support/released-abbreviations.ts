/**
 * For each routine and keyword, the abbreviations that were unique in a release, and that a later keyword now shares.
 * Users' scripts may hold them, so they keep their meaning. test/released-keywords.test.ts finds any that are missing.
 */
export const RELEASED_ABBREVIATIONS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  chantofreq: { true_offset: "t tr tru true true_" },
  chantovel: { true_offset: "t tr tru true true_" },
  close: { force: "f" },
  dcinterp: { quadratic: "q qu" },
  freqtochan: { true_offset: "t tr tru true true_" },
  frequency_axis: { true_offset: "t tr tru true true_" },
  gbtoplot: { label: "l" },
  getbs: { bswitch: "b" },
  getfs: { blankinterp: "b" },
  getmap: { refscan: "re", eqweight: "e", file: "fi" },
  getsigref: { fdnum: "f" },
  histogram: { locations: "l" },
  kurtosis: { double: "d" },
  message: { informational: "i", reset: "r re" },
  moment: { double: "d" },
  oplotfn: { label: "l" },
  readcol: { comment: "com" },
  sdimaging: { minweight: "mi min", field: "f fi", antenna: "a" },
  skewness: { double: "d" },
  snodka: { subref: "su" },
  strsplit: { extract: "e" },
  subbeamnod: { subref: "su" },
  velocity_axis: { true_offset: "t tr tru true true_" },
  veltochan: { true_offset: "t tr tru true true_" },
};

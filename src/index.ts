// The public library: all that procs/ and users' files may import. Every name here is kept in later releases.
export * from "./api/analysis";
export * from "./api/axes";
export * from "./api/calibration";
export * from "./api/commands";
export * from "./api/imaging";
export * from "./api/lines";
export * from "./api/plotting";
export * from "./api/quicklook";
export * from "./api/reading";
export * from "./api/readout-boards";
export * from "./api/simulation";
export * from "./api/spectrometer-banks";
export * from "./api/workspace";
export * from "./api/writing";

// The public library: all that procs/ and users' files may import. Every name here is kept in later releases.
export * from "./api/analysis";
export * from "./api/automatic";
export * from "./api/axes";
export * from "./api/calibration";
export * from "./api/commands";
export * from "./api/dish";
export * from "./api/hardware";
export * from "./api/imaging";
export * from "./api/lines";
export * from "./api/plot";
export * from "./api/reading";
export * from "./api/simulate";
export * from "./api/writing";

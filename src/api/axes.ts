// Spectral axes, velocities and frames
export { VELOCITY_DEFINITIONS, convertVelocityMps, frequencyHz, velocityMps } from "../sky/doppler";
export type { VelocityDefinition } from "../sky/doppler";
export { FRAMES } from "../sky/frame-names";
export type { Frame } from "../sky/frame-names";
export { frameFactor, frameVelocityMps } from "../sky/frames";
export type { FrameHeader, FrameVelocityOptions } from "../sky/frames";
export { X_UNITS, checkedSpectralAxis as spectralAxis, storedFrame, withStoredFrame } from "../spectrum/axis";
export type { AxisChoice, SpectralAxis, XUnit } from "../spectrum/axis";
export { equatorialPosition } from "../spectrum/position";
export { withComputedVframe } from "../spectrum/rest-frame";
export type { VframeOptions } from "../spectrum/rest-frame";

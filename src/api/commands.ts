export { defineCommand } from "../commands/command";
export type { Call, Command, OptionValues, Passing } from "../commands/command";
export {
  anything,
  bufferNumber,
  bufferOrContainer,
  choice,
  container,
  filePath,
  integer,
  integers,
  okOutput,
  output,
  parameter,
  real,
  reals,
  text,
  texts,
  toggle,
} from "../commands/parameters";
export type { Output, Parameter } from "../commands/parameters";
export { Spectrum } from "../spectrum/spectrum";
export type { SpectrumHeader } from "../spectrum/header";
export { withNumberTypes } from "../support/guide-types";
export { UserError } from "../support/user-error";
export type { Workspace } from "../workspace/workspace";

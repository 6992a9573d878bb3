// Declaring commands and their parameters
export type { NumberLimits } from "../commands/coercion";
export { colour } from "../commands/colour-parameter";
export { defineCommand } from "../commands/command";
export type {
  ArgumentValues,
  Call,
  Command,
  CommandKind,
  CommandParameters,
  InputParameters,
  NoParameters,
  OptionValues,
  OutputValues,
  ParameterValue,
  Passing,
} from "../commands/command";
export { defineEdit } from "../commands/edit-command";
export type { EditDeclaration, EditTwinArguments } from "../commands/edit-command";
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
export type { NumbersArgument, Output, Parameter, ParameterKind, ParameterSettings } from "../commands/parameters";
export { flagOptions, selectionOptions } from "../commands/selection-options";
export type { FlagIds } from "../commands/selection-options";
export { workingSet } from "../commands/set-parameter";

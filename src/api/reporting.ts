// Errors, warnings, and the types that GUIDE sees
export { withNumberTypes } from "../support/guide-types";
export type { NumberType, NumberTypes, Pointer } from "../support/guide-types";
export type { Reporter } from "../support/reporter";
export { UserError } from "../support/user-error";

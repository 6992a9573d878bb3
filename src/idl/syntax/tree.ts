// The syntax tree. Names are in lower case.
import type { TypeCode } from "../values/types";

export interface Range {
  readonly kind: "range";
  /** Left out for a lone `*`. */
  readonly first?: Expression;
  /** Left out for `*`. */
  readonly last?: Expression;
  readonly step?: Expression;
}

export type Subscript = Expression | Range;

export interface Keyword {
  readonly name: string;
  readonly value: Expression;
}

export interface Call {
  readonly name: string;
  /** Ranges occur only where parentheses turn out to be subscripts. */
  readonly args: readonly Subscript[];
  readonly keywords: readonly Keyword[];
  readonly line: number;
}

export interface VariableName {
  readonly kind: "variable";
  readonly name: string;
  /** As typed, which chooses between TypeScript variables that differ only in case. */
  readonly spelling: string;
}

export interface Field {
  readonly kind: "field";
  readonly base: Expression;
  /** An expression for `s.(i)`. */
  readonly tag: string | Expression;
  /** They apply within each structure of an array. */
  readonly subscripts?: readonly Subscript[];
  /** Written `s.name(...)`, which for an object is a call of a method. */
  readonly parenthesized: boolean;
}

export type FunctionCall = Call & { readonly kind: "call"; readonly variable: VariableName };
/** The name may choose a class, as in `parent::init`. */
export type MethodCall = Call & {
  readonly kind: "method";
  readonly object: Expression;
  readonly routineKind: "procedure" | "function";
  /** Written with a dot, as TypeScript would write it too. */
  readonly dotted?: boolean;
};

export interface Assignment {
  readonly kind: "assign";
  readonly target: Expression;
  readonly operator?: string;
  /** `i++` inside an expression. */
  readonly givesOldValue?: boolean;
  readonly value: Expression;
}

export type Expression =
  /** Without a type, an integer whose width depends on its size and on compile_opt. */
  | { readonly kind: "number"; readonly value: number; readonly type?: TypeCode; readonly unsigned?: boolean }
  | { readonly kind: "string"; readonly value: string }
  | VariableName
  | { readonly kind: "system"; readonly name: string }
  | { readonly kind: "group"; readonly inner: Expression }
  | { readonly kind: "array"; readonly elements: readonly Expression[] }
  | {
      readonly kind: "structure";
      readonly name?: string;
      /** `inherits parent` has the value `{parent}`, and stands for its fields. */
      readonly fields: readonly { tag?: string; value: Expression; parent?: string }[];
    }
  | { readonly kind: "unary"; readonly operator: string; readonly operand: Expression }
  | { readonly kind: "dereference"; readonly pointer: Expression }
  | { readonly kind: "binary"; readonly operator: string; readonly left: Expression; readonly right: Expression }
  | { readonly kind: "conditional"; readonly test: Expression; readonly yes: Expression; readonly no: Expression }
  | { readonly kind: "index"; readonly base: Expression; readonly subscripts: readonly Subscript[] }
  | Field
  | FunctionCall
  | MethodCall
  | Assignment;

export type Block = readonly Statement[];

export type StatementBody =
  | Assignment
  | MethodCall
  | (Call & { readonly kind: "procedure" })
  | { readonly kind: "block"; readonly body: Block }
  | { readonly kind: "if"; readonly test: Expression; readonly yes: Block; readonly no: Block }
  | {
      readonly kind: "for";
      readonly variable: VariableName;
      readonly first: Expression;
      readonly last: Expression;
      readonly step?: Expression;
      readonly body: Block;
    }
  | {
      readonly kind: "foreach";
      readonly variable: VariableName;
      readonly values: Expression;
      readonly index?: VariableName;
      readonly body: Block;
    }
  | { readonly kind: "while" | "repeat"; readonly test: Expression; readonly body: Block }
  /** A branch without a match is the `else`. */
  | {
      readonly kind: "case" | "switch";
      readonly subject: Expression;
      readonly branches: readonly { match?: Expression; body: Block }[];
    }
  | { readonly kind: "break" | "continue" }
  | { readonly kind: "label" | "goto" | "on_ioerror"; readonly label: string }
  | { readonly kind: "return"; readonly value?: Expression }
  | { readonly kind: "common"; readonly name: string; readonly variables: readonly VariableName[] }
  | { readonly kind: "compile_opt" | "forward_function"; readonly names: readonly string[] }
  | { readonly kind: "include"; readonly file: string }
  | { readonly kind: "directive"; readonly run: boolean; readonly files: readonly string[] }
  | { readonly kind: "shell"; readonly command: string };

export type Statement = StatementBody & { readonly line: number };
export type StatementOf<Kind> = Statement & { readonly kind: Kind };

export interface RoutineDefinition {
  readonly kind: "procedure" | "function";
  /** A method is named `class::method`, and its first parameter is `self`. */
  readonly name: string;
  readonly parameters: readonly string[];
  /** In `width=w` the name is `width` and the variable `w`. */
  readonly keywords: readonly { name: string; variable: string }[];
  readonly body: Block;
  readonly line: number;
  readonly lastLine: number;
}

export interface Program {
  readonly routines: readonly RoutineDefinition[];
  readonly main: Block;
}

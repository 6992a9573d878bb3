import type { Exemptions, SampleCalls } from "./sample-call";

export const OUTER_CALLS: SampleCalls = {};

export const OUTER_EXEMPTIONS: Exemptions = {};

import type { Exemptions, SampleCalls } from "./sample-call";

export const CORE_CALLS: SampleCalls = {
  velocityMps: () => ({ args: [1380e6, 1420.405752e6, "RADIO"] }),
};

export const CORE_EXEMPTIONS: Exemptions = {};

/** The columns of the POINTING table that hold directions, as `pointingcolumn` spells them. */
export const POINTING_COLUMNS = ["direction", "target", "pointing_offset", "source_offset", "encoder"] as const;
export type PointingColumn = (typeof POINTING_COLUMNS)[number];

import type { VirtualColumns } from "./virtual-columns";

export const MAX_AXES = 9;

const AXIS_TYPES = {
  spectral: /^(FREQ|VELO|FELO|VRAD|VOPT|WAVE)/,
  longitude: /^(RA|GLON|ELON|AZ|HA)(-|$)/,
  latitude: /^(DEC|GLAT|ELAT|EL)(-|$)/,
  stokes: /^STOKES/,
  time: /^(TIME|UT|UTC)$/,
  beam: /^BEAM/,
  receiver: /^RECEIVER/,
};

type AxisRole = keyof typeof AXIS_TYPES;

/** The number, from 1, of each axis that the DATA array has. */
export type DataAxes = Partial<Record<AxisRole, number>> & { readonly spectral: number };

/** Finds the axes by CTYPE. Where none names a role, the GBT's place for it is taken, if that is free. */
export function findDataAxes(columns: VirtualColumns): DataAxes {
  const found: Partial<Record<AxisRole, number>> = {};
  for (let axis = 1; axis <= MAX_AXES; axis++) {
    const type = columns.firstText(`CTYPE${axis}`).toUpperCase();
    const role = (Object.keys(AXIS_TYPES) as AxisRole[]).find((name) => AXIS_TYPES[name].test(type));
    if (role) found[role] ??= axis;
  }
  const ifFree = (axis: number) => (Object.values(found).includes(axis) ? undefined : axis);
  found.longitude ??= ifFree(2);
  found.latitude ??= ifFree(3);
  found.stokes ??= columns.firstText("CTYPE4") === "" ? 4 : undefined;
  return { ...found, spectral: found.spectral ?? ifFree(1) ?? MAX_AXES + 1 };
}

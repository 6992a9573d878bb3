// The grid of another cube or image, for sdimaging to copy.
import { openBytes, type ByteSource } from "../../fits/byte-source";
import { listHdus, type Hdu } from "../../fits/hdu-list";
import { withCleanup } from "../../support/cleanup";
import { UserError } from "../../support/user-error";
import type { ImagingOptions } from "../options";
import type { CubeChannels } from "../plan/cube-channels";
import type { SkyGrid } from "../plan/sky-grid";
import { readChannels, readSky, type Refusal } from "./read-cube-header";

export interface Template {
  readonly sky: SkyGrid;
  /** Only with `copychannels`. */
  readonly channels?: CubeChannels;
}

/** Hands `use` the first image of a FITS file that has at least `axisCount` axes, whatever the type of its pixels. */
export function withFirstImage<T>(
  file: string,
  axisCount: number,
  refusal: Refusal,
  use: (image: Hdu, bytes: ByteSource) => T,
): T {
  const bytes = openBytes(file);
  return withCleanup(
    () => bytes.close(),
    () => {
      const image = listHdus(bytes).hdus.find(
        ({ header }) => (header.text("XTENSION") ?? "IMAGE") === "IMAGE" && (header.number("NAXIS") ?? 0) >= axisCount,
      );
      if (!image) throw refusal(`it holds no image with ${axisCount} axes`);
      return use(image, bytes);
    },
  );
}

function refuseBeside(name: string, given: Record<string, unknown>): void {
  const clashing = Object.keys(given).filter((key) => String(given[key] ?? "") !== "");
  if (clashing.length === 0) return;
  throw new UserError(`${name} already sets ${clashing.join(" and ")}.`, "Leave out one or the other.");
}

/** The grid that `template` and `copychannels` ask for, if they do. */
export function readTemplate(options: ImagingOptions): Template | undefined {
  const { template, copychannels, imsize, cell, phasecenter, projection, start, width, nchan, outframe } = options;
  if (template === undefined) {
    if (copychannels) throw new UserError("copychannels needs a cube to copy from.", "Give it with template=.");
    return undefined;
  }
  refuseBeside("template", { imsize, cell, phasecenter, projection });
  if (copychannels) refuseBeside("copychannels", { start, width, outframe, nchan: nchan === -1 ? "" : nchan });
  const refusal: Refusal = (why) =>
    new UserError(
      `${template} cannot be a template: ${why}.`,
      "Choose another, or describe the grid with phasecenter, imsize and cell.",
    );
  return withFirstImage(template, copychannels ? 3 : 2, refusal, ({ header }) => ({
    sky: readSky(header, refusal),
    channels: copychannels ? readChannels(header, refusal) : undefined,
  }));
}

// The axes of a FITS image: which is spectral, their linear part, and the position that the others stand for.
import type { FitsHeader } from "../fits/header-parser";
import { RADIANS_PER_DEGREE } from "../sky/vectors";
import { SPECTRAL_QUANTITIES } from "./spectral-wcs";

/** The standard's types, AIPS's FELO, the VELDEF words that pyspeckit puts here, and plain English. */
const SPECTRAL_TYPE =
  /^(FREQ|VRAD|VOPT|VELO|FELO|ZOPT|BETA|WAV[EN]|AWAV|ENER|RADI(O?-|O?$)|OPTI|RELA|VLSR|VHEL|LAMBDA)/;
const LONGITUDE_TYPE = /^(RA|GLON)(-|$)/;
const LATITUDE_TYPE = /^(DEC|GLAT)(-|$)/;

/** The distance from the centre of a zenithal projection, for a radius in its plane. Both are in radians. */
const ZENITHAL_DISTANCES: Readonly<Record<string, (radius: number) => number>> = {
  TAN: Math.atan,
  SIN: Math.asin,
  NCP: Math.asin,
  ARC: (radius) => radius,
};

/** Axes are numbered from 1. The header may describe more of them than the array has. */
export class ImageAxes {
  readonly numbers: readonly number[];

  constructor(readonly header: FitsHeader) {
    const declared = Math.max(header.number("NAXIS") ?? 0, header.number("WCSAXES") ?? 0);
    const all = Array.from({ length: Math.min(Math.max(declared, 9), 999) }, (_, i) => i + 1);
    this.numbers = all.filter((axis) => axis <= declared || header.has(`CTYPE${axis}`));
  }

  length(axis: number): number {
    return axis > (this.header.number("NAXIS") ?? 0) ? 1 : (this.header.number(`NAXIS${axis}`) ?? 1);
  }

  type(axis: number): string {
    return this.header.text(`CTYPE${axis}`)?.trim().toUpperCase() ?? "";
  }

  unit(axis: number): string {
    return this.header.text(`CUNIT${axis}`)?.trim() ?? "";
  }

  /** What an axis without a telling CTYPE is, going by its unit. */
  typeByUnit(axis: number): string | undefined {
    const unit = this.unit(axis);
    return ["FREQ", "VELO", "WAVE"].find((type) => unit !== "" && SPECTRAL_QUANTITIES[type].unitSize(unit));
  }

  hasSpectralType(axis: number): boolean {
    return SPECTRAL_TYPE.test(this.type(axis));
  }

  get spectral(): number | undefined {
    const long = this.numbers.filter((axis) => this.length(axis) > 1);
    return long.find((axis) => this.hasSpectralType(axis)) ?? long.find((axis) => this.typeByUnit(axis));
  }

  get longitude(): number | undefined {
    return this.numbers.find((axis) => LONGITUDE_TYPE.test(this.type(axis)));
  }

  get latitude(): number | undefined {
    return this.numbers.find((axis) => LATITUDE_TYPE.test(this.type(axis)));
  }

  referencePixel(axis: number): number {
    return this.header.number(`CRPIX${axis}`) ?? 0;
  }

  /** How much the world coordinate `i` changes for one pixel along `j`. PC wins over CD, and CD over a bare CDELT. */
  step(i: number, j = i): number {
    const { header } = this;
    const padded = (width: number) => [i, j].map((axis) => String(axis).padStart(width, "0"));
    const pc = [`PC${i}_${j}`, `PC${padded(2).join("_")}`, `PC${padded(3).join("")}`]
      .map((keyword) => header.number(keyword))
      .find((value) => value !== undefined);
    const hasCd = this.numbers.some((axis) => header.has(`CD${i}_${axis}`)) && !header.has(`PC${i}_${i}`);
    if (pc === undefined && hasCd) return header.number(`CD${i}_${j}`) ?? 0;
    return (header.number(`CDELT${i}`) ?? 1) * (pc ?? Number(i === j));
  }

  /** The intermediate world coordinate of an axis at a pixel, which has a number from 1 for each of `numbers`. */
  offset(axis: number, pixel: readonly number[]): number {
    return this.numbers.reduce((sum, j, at) => sum + this.step(axis, j) * (pixel[at] - this.referencePixel(j)), 0);
  }

  /** The longitude and latitude of a pixel in degrees, if there are such axes. */
  position(pixel: readonly number[]): [longitudeDeg: number, latitudeDeg: number] | undefined {
    const { longitude, latitude, header } = this;
    if (!longitude || !latitude || !header.has(`CRVAL${longitude}`)) return undefined;
    const [longitudeDeg, latitudeDeg] = [longitude, latitude].map((axis) => header.number(`CRVAL${axis}`) ?? 0);
    // Without CRPIX the axis only serves to hold the position.
    const [eastDeg, northDeg] = [longitude, latitude].map((axis) =>
      header.has(`CRPIX${axis}`) ? this.offset(axis, pixel) : 0,
    );
    const projection = this.type(longitude).slice(5);
    if (eastDeg === 0 && northDeg === 0) return [longitudeDeg, latitudeDeg];
    const distanceOf = ZENITHAL_DISTANCES[projection];
    if (!distanceOf) {
      const isPlain = projection === "" || projection === "CAR";
      const shrinking = isPlain ? 1 : Math.cos((latitudeDeg + northDeg) * RADIANS_PER_DEGREE);
      return [longitudeDeg + eastDeg / shrinking, latitudeDeg + northDeg];
    }
    const distance = distanceOf(Math.hypot(eastDeg, northDeg) * RADIANS_PER_DEGREE);
    const bearing = Math.atan2(eastDeg, northDeg);
    const centre = latitudeDeg * RADIANS_PER_DEGREE;
    const north = Math.sin(distance) * Math.cos(bearing);
    const east = Math.atan2(
      Math.sin(distance) * Math.sin(bearing),
      Math.cos(centre) * Math.cos(distance) - Math.sin(centre) * north,
    );
    const latitudeRad = Math.asin(Math.sin(centre) * Math.cos(distance) + Math.cos(centre) * north);
    return [(longitudeDeg + east / RADIANS_PER_DEGREE + 360) % 360, latitudeRad / RADIANS_PER_DEGREE];
  }
}

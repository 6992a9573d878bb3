// casacore's type codes.

export const BOOL = 0;
export const INT32 = 5;
export const UINT32 = 6;
export const FLOAT32 = 7;
export const COMPLEX64 = 9;
export const STRING = 11;
export const TABLE = 12;
export const RECORD = 25;
const INT64 = 29;

export interface NumberType {
  /** 0 for a Bool, which takes one bit. */
  readonly bytes: number;
  /** Of a complex number it gives the real part. */
  read(view: DataView, at: number, littleEndian: boolean): number;
}

const float32 = (view: DataView, at: number, little: boolean) => view.getFloat32(at, little);
const float64 = (view: DataView, at: number, little: boolean) => view.getFloat64(at, little);

export const NUMBER_TYPES = new Map<number, NumberType>([
  [BOOL, { bytes: 0, read: (view, at) => view.getUint8(at) }],
  [2, { bytes: 1, read: (view, at) => view.getUint8(at) }],
  [3, { bytes: 2, read: (view, at, little) => view.getInt16(at, little) }],
  [4, { bytes: 2, read: (view, at, little) => view.getUint16(at, little) }],
  [INT32, { bytes: 4, read: (view, at, little) => view.getInt32(at, little) }],
  [UINT32, { bytes: 4, read: (view, at, little) => view.getUint32(at, little) }],
  [FLOAT32, { bytes: 4, read: float32 }],
  [8, { bytes: 8, read: float64 }],
  [COMPLEX64, { bytes: 8, read: float32 }],
  [10, { bytes: 16, read: float64 }],
  [INT64, { bytes: 8, read: (view, at, little) => Number(view.getBigInt64(at, little)) }],
]);

/** The type of an array type's elements. It is undefined for any other type. */
export function elementTypeOf(type: number): number | undefined {
  if (type === INT64 + 1) return INT64;
  return type >= 13 && type <= 24 ? type - 13 : undefined;
}

"""Values as they cross the pipes. The engine's side is src/python-bridge/values.ts."""

from __future__ import annotations

import math
import os
import sys
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import UserError

_ENGINE_DTYPES = {"uint8", "int8", "uint16", "int16", "uint32", "int32", "float32", "float64"}
_LARGEST_EXACT_INTEGER = 2**53
_SPELT_NUMBERS = {"nan": "NaN", "inf": "Infinity", "-inf": "-Infinity"}


class Record(dict[str, Any]):
    """A dict whose keys can also be read as attributes: `result.rms`."""

    __module__ = "gbt"

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(f"There is no field {name!r}. There are: {', '.join(self)}.") from None

    def __setattr__(self, name: str, value: Any) -> None:
        self[name] = value

    def __dir__(self) -> Iterable[str]:
        return [*super().__dir__(), *self]


class Container(Record):
    """A copy of one of GBTIDL's data containers: its header fields, `data` and `history`. Commands take it back."""

    __module__ = "gbt"

    def __repr__(self) -> str:
        return f"<Container: scan {self.get('scan_number')}, {self.get('source')}, {len(self.get('data', ()))} samples>"


class Encoder:
    """Encodes the values of one message, and collects the bytes of their arrays."""

    def __init__(self) -> None:
        self.bytes = bytearray()

    def encode(self, value: object) -> object:
        if value is None or isinstance(value, bool | str):
            return value
        if isinstance(value, os.PathLike):
            return os.fsdecode(value)
        if isinstance(value, np.ndarray) and (unit := str(getattr(value, "unit", None) or "")):
            raise UserError(
                f"gbt takes plain numbers, not a quantity in {unit}.",
                "Convert it with .to_value() to the unit that the command's help names.",
            )
        if isinstance(value, np.ndarray | np.generic):
            return self._encode_array(value) if value.ndim else self.encode(value.item())
        if isinstance(value, int):
            return _exact(value)
        if isinstance(value, float):
            is_plain = math.isfinite(value) and not value.is_integer()
            return value if is_plain else {"$": "float", "text": _SPELT_NUMBERS.get(repr(value), repr(value))}
        if isinstance(value, complex):
            return self.encode({"re": value.real, "im": value.imag})
        if isinstance(value, Mapping):
            kind = ("continuum" if "series" in value else "spectrum") if isinstance(value, Container) else "record"
            return {"$": kind, "fields": {str(name): self.encode(field) for name, field in value.items()}}
        if isinstance(value, list | tuple | range | set):
            return [self.encode(element) for element in value]
        if hasattr(value, "__array__"):
            return self.encode(np.asarray(value))
        raise UserError(
            f"A {type(value).__name__} cannot be passed to gbt.",
            "Pass numbers, text, lists, arrays or dicts. set_spectrum takes a Spectrum.",
        )

    def _encode_array(self, given: Any) -> object:
        array = np.asarray(with_blanks(given))
        if array.dtype.kind not in "biuf":
            return self.encode(array.astype(str).tolist() if array.dtype.kind == "S" else array.tolist())
        dtype = array.dtype.name if array.dtype.name in _ENGINE_DTYPES else _nearest_dtype(array)
        encoded = {"$": "array", "dtype": dtype, "shape": array.shape, "offset": len(self.bytes)}
        self.bytes += array.astype(dtype, copy=False).tobytes()
        return encoded


def with_blanks(array: Any) -> Any:
    """Turns masked samples into NaN, which is gbt's blank."""
    masked_arrays = sys.modules.get("numpy.ma")
    if masked_arrays is None or not masked_arrays.is_masked(array):
        return array
    return np.where(array.mask, np.nan, array.data)


def _exact(integer: int) -> int:
    if abs(integer) > _LARGEST_EXACT_INTEGER:
        raise UserError(f"The integer {integer} is too large to be kept exactly.", "Pass it as text or as a float.")
    return integer


def _nearest_dtype(array: NDArray[Any]) -> str:
    if array.dtype.kind in "bf":
        return "uint8" if array.dtype.kind == "b" else "float64"
    largest = max(abs(_exact(int(array.min(initial=0)))), _exact(int(array.max(initial=0))))
    return "int32" if largest < 2**31 else "float64"


def decode(value: Any, data: bytearray) -> Any:
    if isinstance(value, list):
        return [decode(element, data) for element in value]
    if not isinstance(value, dict):
        return value
    if value["$"] == "float":
        return float(value["text"])
    if value["$"] == "array":
        array = np.frombuffer(data, value["dtype"], math.prod(value["shape"]), value["offset"]).reshape(value["shape"])
        # A view would keep the whole message alive, and might not be aligned.
        return array if array.nbytes == len(data) else array.copy()
    fields = {name: decode(field, data) for name, field in value["fields"].items()}
    if fields.keys() == {"re", "im"}:
        return complex(fields["re"], fields["im"])
    return Record(fields) if value["$"] == "record" else Container(fields)


def as_table(rows: list[Mapping[str, Any]]) -> Any:
    from astropy.table import Table

    return Table({name: [row[name] for row in rows] for name in rows[0]})


def is_table(value: object) -> bool:
    """Whether a result is a list of like records that hold only numbers and text."""
    return (
        isinstance(value, list)
        and len(value) > 0
        and all(type(row) is Record and row.keys() == value[0].keys() for row in value)
        and all(isinstance(cell, int | float | str) for row in value for cell in row.values())
    )

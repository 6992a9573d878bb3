"""A gbt workspace, driven from Python."""

from __future__ import annotations

import gc
import json
import os
import weakref
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from types import MethodType
from typing import TYPE_CHECKING, Any, Literal, Self, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._commands import Commands
from ._connection import Connection
from ._errors import SessionEnded, UserError
from ._figure import Figure
from ._methods import engine_name, method_of, python_name
from ._values import Record, as_table, is_table, with_blanks

if TYPE_CHECKING:
    from astropy.table import Table
    from specutils import Spectrum

_SCRIPT_SUFFIXES = (".pro", ".gbt", ".ts")


class Session(Commands):
    """A workspace in a gbt process of its own. Every command of the `gbt>` prompt is a method.

    Parameters
    ----------
    data
        A file or folder to open at once, as `filein` does.
    demo
        Open a simulated observation of a galaxy instead.
    quiet
        Hide what commands print, and their progress. Warnings and errors still come.

    Examples
    --------
    >>> with gbt.Session("data.fits") as s:
    ...     s.getps(152, plnum=0)
    ...     spectrum = s.spectrum()
    """

    __module__ = "gbt"

    outputs: Record
    """The output keywords of the latest command, also where that returned a value of its own."""

    def __init__(self, data: str | os.PathLike[str] | None = None, *, demo: bool = False, quiet: bool = False) -> None:
        if demo and data is not None:
            raise UserError(f"demo=True cannot be combined with the data in {data}.", "Give one or the other.")
        self.outputs = Record()
        self._connection = Connection(quiet=quiet)
        self._close = weakref.finalize(self, self._connection.close)
        try:
            self._connection.request("start")
            if demo or data is not None:
                self.call("filein", self._connection.request("demoFile") if demo else data)
        except BaseException:
            self.close()
            raise

    @property
    def pid(self) -> int:
        """The id of the gbt process."""
        return self._connection.process.pid

    def close(self) -> None:
        """Ends the gbt process. Leaving a `with` block does this, and so does the end of Python."""
        self._close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def call(self, name: str, /, *args: object, **keywords: object) -> Any:
        """Runs a command by its name, as `s.call("getps", 152)`.

        It returns the command's value, or else its output keywords. A record carries the outputs too, and a list of
        like records comes as an astropy Table.
        """
        named = {engine_name(keyword): value for keyword, value in keywords.items()}
        # As a list, whole numbers would be taken for one IDL array.
        reply = self._connection.request("call", name=name, args=dict(enumerate(args)), keywords=named)
        self.outputs = reply.outputs
        if reply.value is None:
            return reply.outputs or None
        if type(reply.value) is Record:
            return Record({**reply.outputs, **reply.value})
        return as_table(reply.value) if is_table(reply.value) else reply.value

    def run(self, lines: str | os.PathLike[str]) -> None:
        """Runs lines as they are typed at the prompt, or a .pro, .gbt or .ts file. It stops at the first failure."""
        if isinstance(lines, str) and not _names_script(lines):
            self._connection.request("run", text=lines)
        else:
            self._connection.request("run", file=lines)

    def eval(self, expression: str, /, **variables: object) -> Any:
        """The value of an IDL expression, such as `!g.s[0].tsys`. Keywords give it variables of its own.

        An array comes as a numpy array with its axes reversed, so IDL's `a[x, y]` is `a[y, x]`. A structure comes as a
        dict.
        """
        return self._connection.request("evaluate", text=expression, variables=variables)

    def __getitem__(self, name: str) -> Any:
        """A variable of the prompt."""
        return self.eval(name)

    def __setitem__(self, name: str, value: object) -> None:
        self._connection.request("setVariable", name=name, value=value)

    def spectrum(self, buffer: int = 0, *, frame: str | None = None, veldef: str | None = None) -> Spectrum:
        """A copy of a buffer as a specutils Spectrum, with its header in `meta["header"]` and its blanks masked.

        Parameters
        ----------
        buffer
            The buffer, from 0 to 15.
        frame
            The frame of the axis, by gbt's, FITS's or astropy's name, such as "LSR", "BARYCENT" or "icrs".
        veldef
            The velocity definition: "radio", "optical" or "relativistic". Both default to the header's.
        """
        reply = self._connection.request("spectrum", buffer=buffer, frame=frame, veldef=veldef)
        with _collection_paused():
            from ._spectra import to_specutils

        return to_specutils(reply)

    def set_spectrum(self, spectrum: Spectrum | ArrayLike, buffer: int = 0, *, like: int = 0) -> None:
        """Puts a specutils Spectrum, or an array with a value for each channel, into a buffer.

        A spectrum that came from `spectrum` keeps its header, even if it was cut, rescaled or moved to another frame.
        Any other takes the header of the buffer `like`. Masked channels become blanks.
        """
        if hasattr(spectrum, "unit"):
            from ._spectra import from_specutils

            given = from_specutils(spectrum)
        else:
            given = {"samples": with_blanks(spectrum)}
        self._connection.request(
            "setSpectrum", spectrum={**given, "samples": _one_row(given["samples"])}, buffer=buffer, like=like
        )

    @overload
    def integrations(
        self, scan: ArrayLike, calibration: str | None = None, *, headers: Literal[False] = False, **keywords: object
    ) -> NDArray[np.float32]: ...

    @overload
    def integrations(
        self, scan: ArrayLike, calibration: str | None = None, *, headers: Literal[True], **keywords: object
    ) -> tuple[NDArray[np.float32], Table]: ...

    def integrations(
        self, scan: ArrayLike, calibration: str | None = None, *, headers: bool = False, **keywords: object
    ) -> Any:
        """The calibrated integrations of a scan as one array, with a row for each. The buffers are not changed.

        Parameters
        ----------
        scan
            The scan, or several.
        calibration
            Such as "getps", "getfs" or "gettp". By default the one that suits the way the scan was observed.
        headers
            Also return a Table with the header of each row: `samples, headers = s.integrations(152, headers=True)`.
        **keywords
            Those of the calibration, such as `plnum=1`.
        """
        chosen = {"scan": np.asarray(scan).tolist(), **keywords}
        reply = self._connection.request("integrations", calibration=calibration, keywords=chosen, headers=headers)
        if not headers:
            return reply.samples
        for header in reply.headers:
            del header["data"], header["history"]
        return reply.samples, as_table(reply.headers)

    def figure(self, width_inches: float = 8, height_inches: float = 4.5) -> Figure:
        """What is plotted now, which a notebook shows inline."""
        figure = self._figure(width_inches, height_inches)
        if figure is None:
            raise UserError("Nothing is plotted.", "Plot something first, for example with show.")
        return figure

    def _figure(self, width_inches: float = 8, height_inches: float = 4.5, since: int | None = None) -> Figure | None:
        options = {"widthInches": width_inches, "heightInches": height_inches}
        svg = self._connection.request("figure", since=since, options=options)
        return None if svg is None else Figure(svg)

    def __getattr__(self, name: str) -> Callable[..., Any]:
        """Finds the user's own procedures, loaded or on the path."""
        description = None if name.startswith("_") else self._connection.request("describe", name=engine_name(name))
        if description is None:
            raise AttributeError(f"gbt has no command {name!r}.", name=name, obj=self)
        return MethodType(method_of(json.loads(description)), self)

    def __dir__(self) -> Iterable[str]:
        try:
            commands = self._connection.request("commandNames")
        except SessionEnded:
            commands = []
        return {*super().__dir__(), *map(python_name, commands)}

    def __repr__(self) -> str:
        return f"<gbt.Session in process {self.pid}>" if self._close.alive else "<gbt.Session, closed>"


@contextmanager
def _collection_paused() -> Iterator[None]:
    """Importing specutils makes a great many lasting objects, which the garbage collector would keep going through."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _names_script(text: str) -> bool:
    """`.run reduce.pro` and `@reduce.pro` are lines, and `reduce.pro` is a file."""
    is_one_word = not any(mark in text for mark in " \n,=@")
    return text.lower().endswith(_SCRIPT_SUFFIXES) and (is_one_word or os.path.isfile(os.path.expanduser(text)))


def _one_row(samples: Any) -> NDArray[np.float32]:
    array = np.asarray(samples)
    if array.ndim != 1 or array.size == 0 or array.dtype.kind not in "biuf":
        raise UserError(
            f"A buffer holds one row of real numbers, not an array of {array.dtype.name} with shape {array.shape}.",
            "Give one spectrum at a time.",
        )
    return array.astype(np.float32)

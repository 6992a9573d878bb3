"""GBTIDL's commands and scripts, from Python and Jupyter. Start with `gbt.Session`."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._errors import GbtError, GbtWarning, SessionEnded, UserError

if TYPE_CHECKING:
    from ._figure import Figure
    from ._notebook import load_ipython_extension, notebook_session
    from ._session import Session
    from ._values import Container, Record

__all__ = [
    "Container",
    "Figure",
    "GbtError",
    "GbtWarning",
    "Record",
    "Session",
    "SessionEnded",
    "UserError",
    "load_ipython_extension",
    "notebook_session",
]

# These load on first use, so that the `gbt` command does not wait for numpy.
_MODULES = {
    "Container": "._values",
    "Figure": "._figure",
    "Record": "._values",
    "Session": "._session",
    "load_ipython_extension": "._notebook",
    "notebook_session": "._notebook",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name == "__version__":
            return import_module("importlib.metadata").version(__name__)
        if name not in _MODULES:
            raise AttributeError(f"module 'gbt' has no attribute {name!r}")
        return getattr(import_module(_MODULES[name], __name__), name)


def __dir__() -> list[str]:
    return list(__all__)

"""`%gbt` lines and `%%gbt` cells, for `%load_ext gbt`."""

from __future__ import annotations

from typing import Any

from ._errors import SessionEnded
from ._session import Session

_session: Session | None = None


def notebook_session() -> Session:
    """The session in which `%gbt` and `%%gbt` run. If it has ended, a new one starts."""
    global _session
    if _session is None or not _session._close.alive:
        _session = Session()
    return _session


def _run_cell(line: str, cell: str | None = None) -> None:
    """Runs GBTIDL commands, as typed at the gbt> prompt, and shows the last figure that they draw.

    `%gbt getps, 152` runs one line, and `%%gbt` the rest of its cell. `gbt.notebook_session()` is their session.
    """
    from IPython import get_ipython
    from IPython.display import display

    session = notebook_session()
    lines = line if cell is None else f"{line}\n{cell}" if line.strip() else cell
    try:
        # IPython in a terminal shows no pictures, so there the plot stays text.
        is_notebook = hasattr(get_ipython(), "kernel")
        drawing_count = session._connection.request("watchFigures") if is_notebook else None
        session.run(lines)
        figure = session._figure(since=drawing_count) if is_notebook else None
    except SessionEnded:
        session.close()
        raise
    if figure is not None:
        display(figure)


def load_ipython_extension(shell: Any) -> None:
    """IPython calls this for `%load_ext gbt`."""
    from IPython.core.magic import no_var_expand

    # In IDL, braces and $ have meanings of their own.
    shell.register_magic_function(no_var_expand(_run_cell), "line_cell", "gbt")

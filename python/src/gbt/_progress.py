"""The progress of a long command, in a terminal or a notebook."""

from __future__ import annotations

import sys
from typing import Any, Self


class ProgressBar:
    """Shows nothing until it is first updated, and leaves nothing behind."""

    def __init__(self) -> None:
        self._bar: Any = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def update(self, label: str, done: float, total: float) -> None:
        if self._bar is None:
            from tqdm import tqdm

            is_watched = sys.stderr.isatty() or "ipykernel" in sys.modules
            self._bar = tqdm(
                desc=label, total=total, leave=False, disable=not is_watched, bar_format="{l_bar}{bar:30}|"
            )
        self._bar.desc = label
        self._bar.total = total
        self._bar.n = min(done, total)
        self._bar.refresh()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
        self._bar = None

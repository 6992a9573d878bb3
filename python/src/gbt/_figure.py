"""A picture of gbt's plot."""

from __future__ import annotations

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Figure:
    """What gbt has plotted, which a notebook shows inline. The `savefig` command writes other formats."""

    __module__ = "gbt"

    svg: str = field(repr=False)

    def _repr_svg_(self) -> str:
        return self.svg

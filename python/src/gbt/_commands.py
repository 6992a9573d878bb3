"""The built-in commands as methods. `npm run wheel` writes their descriptions, and the stub of this module."""

from __future__ import annotations

import json
from functools import cached_property
from pathlib import Path
from typing import Any

from ._methods import Description, method_of, python_name


class _LazyMethod:
    """Makes its method when that is first wanted, since laying out the help of all would slow the import."""

    def __init__(self, command: Description) -> None:
        self._command = command

    @cached_property
    def _method(self) -> Any:
        return method_of(self._command)

    def __get__(self, instance: object, owner: type | None = None) -> Any:
        return self._method.__get__(instance, owner)


class Commands:
    """Every built-in command."""


for _command in json.loads(Path(__file__).with_suffix(".json").read_bytes()):
    setattr(Commands, python_name(_command["name"]), _LazyMethod(_command))

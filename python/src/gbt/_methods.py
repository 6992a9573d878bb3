"""Makes a method, with its signature and help, from the engine's description of a command."""

from __future__ import annotations

import keyword
import textwrap
from collections.abc import Callable
from inspect import Parameter, Signature
from typing import Any

Description = dict[str, Any]

_WIDTH = 88


def python_name(name: str) -> str:
    """A name that Python reserves takes an underscore after it."""
    return f"{name}_" if keyword.iskeyword(name) or name == "self" else name


def engine_name(name: str) -> str:
    return name[:-1] if python_name(name[:-1]) == name else name


def signature_of(command: Description) -> Signature:
    """Optional parameters default to None, which leaves the choice to the engine."""
    required_count = max((i + 1 for i, arg in enumerate(command["args"]) if arg["required"]), default=0)
    parameters = {"self": Parameter("self", Parameter.POSITIONAL_ONLY)}

    def add(described: Description, kind: Any, is_required: bool = False) -> None:
        name = python_name(described["name"])
        optional_type = described["type"] if described["type"] == "Any" else f"{described['type']} | None"
        if name.isidentifier() and name not in parameters:
            parameters[name] = (
                Parameter(name, kind, annotation=described["type"])
                if is_required
                else Parameter(name, kind, default=None, annotation=optional_type)
            )

    for position, arg in enumerate(command["args"]):
        add(arg, Parameter.POSITIONAL_OR_KEYWORD, position < required_count)
    if "extra" in command:
        parameters["*"] = Parameter("more_args", Parameter.VAR_POSITIONAL, annotation="Any")
    for described in command["keywords"]:
        add(described, Parameter.KEYWORD_ONLY)
    if "extra" in command:
        parameters["**"] = Parameter("more_keywords", Parameter.VAR_KEYWORD, annotation="Any")
    return Signature(list(parameters.values()), return_annotation="Any")


def docstring_of(command: Description) -> str:
    """In numpy's style."""

    def entries(described: list[Description]) -> list[str]:
        return [f"{python_name(one['name'])}\n{_wrapped(one['help'], '    ')}".rstrip() for one in described]

    extra = [{"name": "...", "help": command["extra"]}] if "extra" in command else []
    sections = {
        "Parameters": entries([*command["args"], *command["keywords"], *extra]),
        "Outputs": entries(command["outputs"]),
        "At the prompt": [f"gbt> {line}" for line in command["examples"] or [command["usage"]]],
    }
    paragraphs = [_wrapped(command[part]) for part in ("summary", "details") if part in command]
    paragraphs += ["\n".join([title, "-" * len(title), *lines]) for title, lines in sections.items() if lines]
    return "\n\n".join(paragraphs)


def _wrapped(text: str, indent: str = "") -> str:
    return textwrap.fill(text, _WIDTH, initial_indent=indent, subsequent_indent=indent)


def method_of(command: Description) -> Callable[..., Any]:
    """The engine checks the arguments, so shortened keywords work, and so do those of a user's own version."""

    def method(self: Any, /, *args: object, **keywords: object) -> Any:
        return self.call(command["name"], *args, **keywords)

    method.__name__ = python_name(command["name"])
    method.__qualname__ = f"Session.{method.__name__}"
    method.__module__ = "gbt"
    method.__doc__ = docstring_of(command)
    method.__dict__["__signature__"] = signature_of(command)
    return method

"""Writes gbt/_commands.pyi, from which editors and type checkers know the commands. `npm run wheel` runs it."""

import json
import sys
import textwrap
from pathlib import Path

SOURCE = Path(__file__).parent / "src"
sys.path.insert(0, str(SOURCE))

from gbt._methods import docstring_of, python_name, signature_of  # noqa: E402

PREAMBLE = """# Generated from the command declarations.
import os
from collections.abc import Sequence
from typing import Any, TypeAlias

from numpy.typing import ArrayLike

StrPath: TypeAlias = str | os.PathLike[str]

class Commands:
"""


def stub_of(command):
    docstring = docstring_of(command).replace("\\", "\\\\").replace('"""', "'''")
    # The annotations are text, which a signature shows in quotes.
    signature = str(signature_of(command)).replace("'", "")
    return f"def {python_name(command['name'])}{signature}:\n" + textwrap.indent(f'"""{docstring}\n"""\n', "    ")


commands = json.loads((SOURCE / "gbt/_commands.json").read_bytes())
stubs = [textwrap.indent(stub_of(command), "    ") for command in commands]
(SOURCE / "gbt/_commands.pyi").write_text(PREAMBLE + "\n".join(stubs), encoding="utf-8")

"""The `gbt` command, which becomes the engine's own process."""

import os
import sys

from ._launch import engine_command


def main() -> None:
    command = engine_command()
    os.execv(command[0], [*command, *sys.argv[1:]])


if __name__ == "__main__":
    main()

"""The program that mods are dropped on: `oxce-audit open`, in a window that stays until it has been read."""

import sys
from contextlib import suppress

from auditor.cli import main as command_line

_WELCOME = """\
oxce-audit looks for mistakes in an OpenXcom Extended mod, and shows them in your browser.

Drop a mod's folder or zip on this program's icon. If the mod is not inside the game's folder,
select that folder too, and drop both together.
"""


def main() -> None:
    try:
        if paths := sys.argv[1:] or _ask_for_mod():
            command_line.main(["open", "--", *paths])  # a mod may have a name like `-old`
    finally:
        _ask("Press Enter to close this window. ")


def _ask_for_mod() -> list[str]:
    print(_WELCOME)
    path = _ask("Or drag a mod into this window now, and press Enter: ").strip().strip('"')
    return [path] if path else []


def _ask(question: str) -> str:
    with suppress(EOFError, KeyboardInterrupt):
        return input(question)
    return ""


if __name__ == "__main__":
    main()

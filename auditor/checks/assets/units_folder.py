"""The sets in `UNITS`, which the game opens as it starts whether or not a ruleset names them."""

from collections.abc import Iterator

from auditor.checks.assets.art import graphics
from auditor.lint.audit import Audit
from auditor.syntax.parse import place_of
from auditor.syntax.problems import Problem

# `Mod::loadBattlescapeResources` tests or recolors frames of these sheets, before `extraSprites` can add any.
_LEAST_FRAMES = {"CHRYS.PCK": 226, "XCOM_1.PCK": 267, "TDXCOM_0.PCK": 278, "TDXCOM_1.PCK": 278, "TDXCOM_2.PCK": 278}


def sheets_without_index(audit: Audit) -> Iterator[Problem]:
    for file in audit.ruleset.files.in_folder("UNITS"):
        tab = f"{file.name[:-3]}TAB"
        if file.mod and file.name.upper().endswith(".PCK") and audit.presence.lacks(tab, place_of(file), own=True):
            message = f"There is no file `{tab}` for `{file.name}`, so the game does not start."
            yield Problem(place_of(file), message, help="Add the TAB, or take the PCK out of `UNITS`.")


def short_original_sheets(audit: Audit) -> Iterator[Problem]:
    for name, least in _LEAST_FRAMES.items():
        tab, count = audit.ruleset.files.find(f"UNITS/{name[:-3]}TAB"), graphics(audit).frames_in_tab(name)
        if tab and tab.mod and count is not None and count < least:
            message = (
                f"`{tab.name}` gives `{name}` {count} frames, and the game does not start with fewer than {least}."
            )
            yield Problem(place_of(tab), message, help="Keep all frames of the original sheet, or use another name.")

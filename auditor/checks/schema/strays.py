"""Rulesets that the game loads though their author hardly means it to."""

from collections.abc import Iterator

from auditor.files.mod_files import METADATA, printable
from auditor.files.zips import ZipFiles
from auditor.lint.audit import Audit
from auditor.lint.registry import rule
from auditor.syntax.parse import place_of
from auditor.syntax.problems import Problem


@rule("hidden-ruleset")
def hidden_ruleset(audit: Audit) -> Iterator[Problem]:
    for mod in (mod for mod in audit.ruleset.mods if mod.audited or audit.masters):
        where = "from a zip" if isinstance(mod.files, ZipFiles) else "on Windows"
        for name in mod.files.rulesets():
            if "/." in f"/{name}":
                message = f"Because of the dot, the game loads this file {where}, but not from a folder on Linux."
                yield Problem(place_of(mod.file(name)), message, cause="a name starts with a dot")
        for folder, name in mod.files.hidden_folders().items():
            message = (
                f"The game loads the rulesets in `{printable(folder)}` on Windows, but not on Linux or macOS. "
                "They were not checked."
            )
            yield Problem(place_of(mod.file(name)), message)


@rule("nested-mod")
def nested_mod(audit: Audit) -> Iterator[Problem]:
    for mod in (mod for mod in audit.ruleset.mods if mod.audited):
        for folder in mod.files.inner_mods():
            if any(name.startswith(f"{folder}/") for name in mod.files.rulesets()):
                message = (
                    f"`{printable(folder)}` is a mod inside `{mod.id}`. The game does not list it, and always loads "
                    f"its rulesets as a part of `{mod.id}`."
                )
                place = mod.files.find(f"{folder}/{METADATA}") or folder
                yield Problem(place_of(mod.file(place)), message, cause=f"other mods lie inside `{mod.id}`")

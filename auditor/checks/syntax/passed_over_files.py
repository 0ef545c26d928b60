"""Files that look like rulesets, and that the game passes over because of their names."""

import re
from collections.abc import Iterator
from pathlib import PurePosixPath

from auditor.errors import AuditError
from auditor.files.mod_files import METADATA, File
from auditor.lint.audit import Audit
from auditor.lint.registry import Needs, rule
from auditor.ruleset.shapes import entry_shapes
from auditor.syntax.encoding import decode
from auditor.syntax.parse import place_of
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_text

# Endings that come about by accident. Others, such as `.rul.bak`, are how authors switch a file off.
_MISTAKEN_ENDING = re.compile(r"\.(?:ya?ml|rul\.txt|rul |rul[els]|rules|ruleset|rlu)\Z", re.IGNORECASE)
_LIST_AT_TOP = re.compile(r"^(\w+):.*\n(?:[ \t]*(?:#.*)?\n){0,99}+ *- ", re.MULTILINE)


@rule("unloaded-ruleset", Needs.OTHER_FILES)
def unloaded_ruleset(audit: Audit) -> Iterator[Problem]:
    for mod in audit.ruleset.mods:
        if not mod.audited:
            continue
        read_anyway = (METADATA, (as_text(mod.setting("resourceConfig")) or "").lower())
        for name in filter(_MISTAKEN_ENDING.search, mod.files.names()):
            if name.lower() in read_anyway or PurePosixPath(name.lower()).parent.name == "language":
                continue
            if section := _first_section(mod.file(name)):
                message = f"This file defines `{section}`, but the game loads only files whose names end in `.rul`."
                yield Problem(place_of(mod.file(name)), message)


def _first_section(file: File) -> str | None:
    try:
        text = decode(file.read_to_parse())
    except AuditError:
        return None
    return next((match[1] for match in _LIST_AT_TOP.finditer(text) if match[1] in entry_shapes()), None)

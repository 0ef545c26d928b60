"""One id defined twice in one file."""

from collections.abc import Iterator
from itertools import pairwise

from auditor.checks.context import Audit, check
from auditor.loading.nodes import Map
from auditor.loading.problems import Problem
from auditor.loading.sections import VERBS, id_keys, style


@check
def duplicate_entry(audit: Audit) -> Iterator[Problem]:
    for section, entries in audit.ruleset.sections.items():
        if style(section) == "pile":
            continue
        naming = {*id_keys(section), *VERBS}
        for entry in entries.values():
            for (first, earlier), (name, later) in pairwise(zip(entry.names, entry.definitions, strict=True)):
                if first.source is not name.source or _patches_on_purpose(later):
                    continue
                related = ((first, "first defined here"),)
                shared = [key.text for key, _ in later.pairs if key.text in earlier.by_key and key.text not in naming]
                if shared:
                    keys = ", ".join(f"`{key}`" for key in shared[:3]) + (" and more" if len(shared) > 3 else "")
                    message = f"`{entry.id}` is defined twice in this file, and this definition overwrites {keys}."
                    yield Problem("duplicate-entry", name, message, entry=entry, related=related)
                else:
                    message = f"`{entry.id}` is defined twice in this file; the game merges the two."
                    yield Problem("split-entry", name, message, entry=entry, related=related)


def _patches_on_purpose(definition: Map) -> bool:
    return "override" in definition.by_key or "update" in definition.by_key

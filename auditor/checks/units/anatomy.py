"""What the game demands of units: an armor, and a height that fits."""

from collections.abc import Iterator

from auditor.checks.patches import lost_patch_hint
from auditor.lint.audit import Audit
from auditor.lint.registry import rule
from auditor.model.reading import is_null
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_int, as_text

_MAX_HEIGHT = 25


@rule("unit-without-armor")
def unit_without_armor(audit: Audit) -> Iterator[Problem]:
    for section in ("units", "soldiers"):
        for entry in audit.ruleset.entries(section).values():
            armor = entry.get("armor")
            # The game takes `~` for a name here. An empty one is refused as a value.
            if entry.whole and (armor is None or (is_null(armor) and as_text(armor))):
                message = f"`{entry.id}` has no `armor`.{lost_patch_hint(audit, entry)}"
                yield Problem(armor or entry.names[0], message, entry=entry)


@rule("unit-too-tall")
def unit_too_tall(audit: Audit) -> Iterator[Problem]:
    """The game checks after each definition, so a later correction does not help."""
    for unit in audit.ruleset.entries("units").values():
        heights = {"standHeight": 0, "floatHeight": 0}
        for layer in unit.layers:
            written = {key: value for key in heights if (value := as_int(layer.by_key.get(key))) is not None}
            heights |= written
            if written and (total := sum(heights.values())) > _MAX_HEIGHT:
                message = (
                    f"`standHeight` and `floatHeight` of `{unit.id}` add up to {total}; the most is {_MAX_HEIGHT}."
                )
                yield Problem(layer.by_key[next(iter(written))], message, entry=unit)
                break

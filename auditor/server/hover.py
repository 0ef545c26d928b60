"""What a key means, and what the game makes of an entry. In Markdown."""

import json
from collections.abc import Iterator, Sequence
from itertools import islice

from auditor.model.attacks import Attack, attacks_of
from auditor.model.damage_types import Resist
from auditor.model.model import Model
from auditor.model.rolls import dice
from auditor.output.entries import written_rows
from auditor.output.escape import markdown, markdown_code, markdown_message
from auditor.queries.project import Project
from auditor.ruleset.merged import Entry
from auditor.ruleset.shapes import Shape
from auditor.ruleset.strings import strings
from auditor.syntax.nodes import Node
from auditor.words import counted

_KINDS = {"string": "text", "array": "list", "object": "block", "integer": "whole number", "boolean": "true or false"}
_MOST_ROWS = 60
_MOST_ATTACKS = 12
_LONGEST_VALUE = 70


def about_key(key: str, shape: Shape) -> str:
    schema = shape.schema
    passes_for_text = ("number", "boolean") if "string" in shape.types else ()
    kinds = " or ".join(
        _KINDS.get(kind, kind) for kind in dict.fromkeys(shape.types) if kind not in ("null", *passes_for_text)
    )
    lines = [f"**{markdown(key)}**" + (f": {kinds}" if kinds else ""), markdown_message(schema.get("description", ""))]
    if "default" in schema:
        lines.append(f"Default: {markdown_code(json.dumps(schema['default']))}.")
    if target := schema.get("x-refers-to"):
        lines.append(f"Names from {' or '.join(map(markdown_code, [target] if isinstance(target, str) else target))}.")
    if "x-since" in schema:
        lines.append(f"Since OXCE {schema['x-since']}.")
    return "\n\n".join(filter(None, lines))


def about_id(project: Project, name: str, sections: Sequence[str]) -> str:
    """Empty if there is nothing of that name."""
    ruleset = project.ruleset
    entries = [ruleset.entries(section)[name] for section in sections if name in ruleset.entries(section)]
    parts = [part for entry in entries[:3] for part in _about_entry(project, entry)]
    text = strings(ruleset).get(name) if entries or "strings" in sections else None
    return "\n\n".join([f"*{markdown(_short(text, 300))}*", *parts] if text else parts)


def _about_entry(project: Project, entry: Entry) -> Iterator[str]:
    yield f"**{markdown(entry.id)}** in `{entry.section}`, defined at {', '.join(map(_origin, entry.names[-5:]))}"
    if entry.section == "items":
        model = project.model
        attacks = [attack for attack in attacks_of(model.items[entry.id], model.items) if attack.base_power > 0]
        if attacks:
            rows = (_attack_row(attack, model) for attack in attacks)
            yield _table(("Attack", "Power", "Type", "Roll", "Hits"), list(rows), _MOST_ATTACKS, "attack")
            yield "The roll is before stat bonuses, range, scripts and armor; `oxce-audit hit` has those."
    values = written_rows(entry)
    written = [(markdown(path), markdown(_short(text, _LONGEST_VALUE)), _origin(node)) for path, text, node in values]
    if written:
        yield _table(("Key", "Value", "From"), written, _MOST_ROWS, "value")


def _attack_row(attack: Attack, model: Model) -> tuple[str, ...]:
    limits = dice(attack.damage, attack.base_power, model.constants)
    low, high = (sum(die[end] for die in limits) for end in (0, 1))
    kind = attack.damage.resist_type
    return (
        markdown(f"{attack.mode} with {attack.ammo_id}" if attack.ammo_id else str(attack.mode)),
        str(attack.base_power),
        Resist(kind).name.lower().replace("_", " ") if kind in list(Resist) else str(kind),
        f"{low} to {high}" if low != high else str(low),
        str(attack.hits_per_action),
    )


def _table(head: Sequence[str], rows: Sequence[Sequence[str]], most: int, noun: str) -> str:
    lines = [f"| {' | '.join(row)} |" for row in (head, ["---"] * len(head), *islice(rows, most))]
    more = f"\n\nAnd {counted(len(rows) - most, f'more {noun}')}." if len(rows) > most else ""
    return "\n".join(lines) + more


def _origin(node: Node) -> str:
    return markdown(f"{node.source.mod}/{node.source.name.rpartition('/')[2]}:{node.line}")


def _short(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 3]}..."

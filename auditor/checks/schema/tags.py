"""`!add`, `!remove` and other tags on a list or a block, which a JSON Schema cannot see."""

from collections.abc import Iterator

from auditor.checks.schema.wording import subject
from auditor.ruleset.shapes import Shape
from auditor.syntax.nodes import Map, Scalar, Seq
from auditor.syntax.problems import Problem

_HARMLESS = ("!info", "!!seq", "tag:yaml.org,2002:seq")


def stray_tag(key: Scalar | None, node: Seq | Map, shape: Shape) -> Iterator[Problem]:
    allowed: tuple[str, ...] = ()
    if shape.merge == "edit":
        allowed = ("!add", "!remove") if isinstance(node, Seq) else ("!add",)
    if node.tag in (*_HARMLESS, *allowed):
        return
    takes = f"It takes only {' and '.join(f'`{tag}`' for tag in allowed)}." if allowed else "It takes no tag."
    if shape.strict:
        yield Problem(key or node, f"{subject(key)} does not support `{node.tag}`. {takes}", rule="unsupported-tag")
    elif not node.tag.startswith(("!!", "tag:")):
        message = f"The game ignores `{node.tag}` on {subject(key)}, and loads the value as if it had no tag."
        yield Problem(key or node, message, help="Remove the tag, and write out the whole value.", rule="ignored-value")


def inner_edits(node: Map) -> Iterator[Problem]:
    """A block that replaces the old one has nothing left to edit."""
    for key, value in node.pairs if node.tag != "!add" else ():
        if isinstance(value, Seq | Map) and value.tag in ("!add", "!remove"):
            message = f"`{key.text}` supports `{value.tag}` only if the block around it has `!add`."
            yield Problem(key, message, help="Put `!add` on the block around it too.", rule="unsupported-tag")

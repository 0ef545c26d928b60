"""The English language files, which the game loads for every player."""

from collections.abc import Iterator

from auditor.lint.audit import Audit, fact
from auditor.lint.registry import Needs, part_of, rule
from auditor.ruleset.strings import language_block
from auditor.syntax.edits import removal
from auditor.syntax.nodes import Node, Scalar, pairs_of
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_text

_ADVICE = "Put the text in double quotes, and check the indentation below it."


@rule("duplicate-text", Needs.OTHER_FILES)
def duplicate_text(audit: Audit) -> Iterator[Problem]:
    for document in audit.english_documents:
        latest: dict[str, tuple[Scalar, Scalar]] = {}
        for key, value in pairs_of(language_block(document.root)):
            if isinstance(value, Scalar) and value.text:
                earlier_key, earlier = latest.get(key.text, (key, value))
                if earlier.text != value.text:
                    message = f"`{key.text}` has two different texts, and the game shows only this later one."
                    fix = removal(earlier_key, earlier, "Remove the earlier text")  # which may be meant for another id
                    yield Problem(key, message, related=((earlier_key, "the text that is lost"),), fix=fix)
                latest[key.text] = key, value


@part_of("wrong-type", Needs.OTHER_FILES)
def nested_plural_forms(audit: Audit) -> Iterator[Problem]:
    for key, forms in _plural_forms(audit):
        if not all(isinstance(form, Scalar) for form in forms):
            message = f"`{key.text}` needs a text, or one text for each plural form, but holds a further list or block."
            yield Problem(key, message, help=_ADVICE)


@part_of("ignored-value", Needs.OTHER_FILES)
def texts_taken_for_blocks(audit: Audit) -> Iterator[Problem]:
    for key, forms in _plural_forms(audit):
        if all(isinstance(form, Scalar) and not as_text(form) for form in forms):
            message = f"The game takes the text of `{key.text}` for a list or a block, and does not show it."
            yield Problem(key, message, help=_ADVICE)


@fact
def _plural_forms(audit: Audit) -> list[tuple[Scalar, list[Node]]]:
    """The game takes whatever is not a plain text for a block of these."""
    return [
        (key, [form for _, form in pairs_of(value)])
        for document in audit.english_documents
        for key, value in pairs_of(language_block(document.root))
        if not isinstance(value, Scalar)
    ]

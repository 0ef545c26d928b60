"""The English language files, which the game loads for every player."""

from collections.abc import Iterator

from auditor.lint.audit import Audit
from auditor.lint.registry import rule
from auditor.ruleset.strings import ENGLISH, language_block, language_documents
from auditor.syntax.nodes import Node, Scalar, pairs_of
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_text


@rule("")
def language_files(audit: Audit) -> Iterator[Problem]:
    for document in language_documents(audit.ruleset, ENGLISH):
        if document.source.mod and audit.shows(Node(document.source, 1, 1)):  # the engine's own have no mod
            yield from document.problems
            yield from _lost_texts(pairs_of(language_block(document.root)))


def _lost_texts(pairs: list[tuple[Scalar, Node]]) -> Iterator[Problem]:
    latest: dict[str, tuple[Scalar, Scalar]] = {}
    for key, value in pairs:
        if not isinstance(value, Scalar):
            yield from _plurals(key, value)
        elif value.text:
            earlier_key, earlier = latest.get(key.text, (key, value))
            if earlier.text != value.text:
                message = f"`{key.text}` has two different texts, and the game shows only this later one."
                yield Problem(key, message, related=((earlier_key, "the text that is lost"),), rule="duplicate-text")
            latest[key.text] = key, value


def _plurals(key: Scalar, value: Node) -> Iterator[Problem]:
    texts = [text for _, text in pairs_of(value)]
    advice = "Put the text in double quotes, and check the indentation below it."
    if not all(isinstance(text, Scalar) for text in texts):
        message = f"`{key.text}` needs a text, or one text for each plural form, but holds a further list or block."
        yield Problem(key, message, help=advice, rule="wrong-type")
    elif not any(map(as_text, texts)):
        message = f"The game takes the text of `{key.text}` for a list or a block, and does not show it."
        yield Problem(key, message, help=advice, rule="ignored-value")

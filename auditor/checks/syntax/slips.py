"""Typing slips that are still valid YAML, and that leave several values run together as one piece of text."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from auditor.lint import catalog
from auditor.lint.audit import Audit
from auditor.lint.registry import rule
from auditor.syntax.nodes import Scalar, Source
from auditor.syntax.problems import Problem

_SLIPS = ("folded-values", "misread-line")
# What other rules make of the text that a slip leaves behind.
_EFFECTS = (
    *("wrong-type", "ignored-value", "misread-number", "refused-value", "out-of-range", "bad-entry-id", "unknown-key"),
    *("missing-reference", "dangling-reference", "undefined-name", "damage-modifier-length"),
)
_SEPARATOR = re.compile(r"[,;]?\s+")
_ID = re.compile(r"[A-Z][A-Z0-9]*_[A-Z0-9_.]*[A-Z0-9]")
_CAPITALS = re.compile(r"[A-Z][A-Z0-9_]+")
_NUMBER = re.compile(r"-?[0-9]*\.?[0-9]+")
_TIGHT_COLON = re.compile(r"-?\s*[A-Za-z]\w*:(?![/\\])\S")
_IN_BRACKETS = re.compile(r"[\[,] *\Z")


@rule("")
def folded_values(audit: Audit) -> Iterator[Problem]:
    for document in audit.documents:
        for phrase in document.phrases:
            if problem := _leading_tab(phrase) or _swallowed_lines(phrase) or _missing_commas(phrase):
                yield problem


def one_per_slip(problems: Iterable[Problem]) -> list[Problem]:
    """Where a slip makes another rule fire on its line, keep one finding: the error if there is one, else the slip."""
    problems = list(problems)
    slips = {_line(problem): problem for problem in problems if problem.rule in _SLIPS}
    kept = []
    absorbed: set[Problem] = set()
    for problem in problems:
        if problem.rule not in _EFFECTS:
            kept.append(problem)
        elif (slip := slips.get(_line(problem))) is None:
            kept.append(_with_hint(problem))
        elif catalog.rule(problem.rule).severity == "error":
            kept.append(replace(problem, help=f"{slip.message} {slip.help or catalog.rule(slip.rule).help}"))
            absorbed.add(slip)
    return [problem for problem in kept if problem.rule not in _SLIPS or problem not in absorbed]


def _line(problem: Problem) -> tuple[Source, int]:
    return problem.node.source, problem.node.line


def _with_hint(problem: Problem) -> Problem:
    """These slips never go unnoticed, so they only add their cause to another rule's finding."""
    node = problem.node
    if not isinstance(node, Scalar) or node.style:
        return problem
    if "\t" in node.text:
        return replace(problem, help="Replace the tab with a space; the game takes it for part of the text.")
    if "\xa0" in node.text:
        return replace(problem, help="Replace the no-break space with an ordinary one; it only looks the same.")
    if _TIGHT_COLON.match(node.text):
        return replace(problem, help="Put a space after the colon; without one the game sees no key.")
    return problem


def _leading_tab(phrase: Scalar) -> Problem | None:
    if not phrase.text.startswith("\t"):
        return None
    message = "The game takes this tab for the start of the text, so it does not read what follows as written."
    return Problem(phrase, message, help="Delete the tab; use only spaces.", rule="misread-line")


def _swallowed_lines(phrase: Scalar) -> Problem | None:
    """One word, and then further lines. Prose and scripts that run over several lines start with more than a word."""
    first, _, rest = " ".join(phrase.text.split()).partition(" ")
    if not rest or not phrase.source.line_text(phrase.line).rstrip().endswith(first):
        return None
    if rest.startswith("- "):
        message = f"The dashed lines below are not a list: the game reads them as more text after `{first}`."
        help = "Add the key that the list belongs to, or line the dashes up with the one above."
    elif _TIGHT_COLON.match(rest) or all(_is_name(word) for word in (first, *rest.split())):
        message = f"The game reads the next line as more text after `{first}`, not as a value of its own."
        help = "Look for a missing dash or comma, or a missing space after a colon."
    else:
        return None
    return Problem(phrase, message, help=help, rule="folded-values")


def _missing_commas(phrase: Scalar) -> Problem | None:
    words = _SEPARATOR.split(phrase.text.strip())
    start = phrase.column - 1
    in_brackets = _IN_BRACKETS.search(phrase.source.line_text(phrase.line), max(0, start - 80), start)
    if len(words) < 2 or not all(_is_name(word) if in_brackets else _ID.fullmatch(word) for word in words):
        return None
    message = f"The game reads `{words[0]}` and `{words[1]}` as one value."
    help = "Put a comma between them." if in_brackets else "Write a list as `[A, B]`, or with a dash for each value."
    return Problem(phrase, message, help=help, rule="folded-values")


def _is_name(word: str) -> bool:
    return bool(_CAPITALS.fullmatch(word) or _NUMBER.fullmatch(word))

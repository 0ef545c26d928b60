"""`# oxce-audit: ignore[rule] reason` comments."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache, partial

from auditor.findings import Finding
from auditor.lint import catalog
from auditor.ruleset.merged import Ruleset
from auditor.spelling import did_you_mean
from auditor.syntax.nodes import Scalar, Source
from auditor.syntax.problems import Problem

_MARK = "oxce-audit:"
_QUOTED_OR_COMMENT = re.compile(r"""(?<![^\s\[{,])(?:"(?:\\.|[^"\\])*+"|'[^']*+')|(?<![^\s;])(#)""")
_DIRECTIVE = re.compile(r"#\s*oxce-audit:\s*(?:ignore\s*\[([^\]]*)\])?")
_RULE_NAME = re.compile(r"[^\s,]+")


@dataclass(eq=False)
class Ignore:
    """One rule of one comment."""

    rule: Scalar
    lines: range
    entry: tuple[str, str] | None  # the section and id, if the comment is on the line that names an entry
    used: bool = False


class Ignores:
    """The comments of the audited mods."""

    def __init__(self, ruleset: Ruleset) -> None:
        self._malformed: list[Problem] = []
        self._all: list[Ignore] = []
        languages = (document for documents in ruleset.languages.values() for document in documents)
        documents = [*filter(None, (mod.metadata for mod in ruleset.mods)), *ruleset.documents, *languages]
        sources = [doc.source for doc in documents if doc.source.mod in ruleset.audited and _MARK in doc.source.text]
        named = _entries_by_line(ruleset) if sources else {}
        for source in sources:
            self._read(source, named)

    def _read(self, source: Source, named: dict[tuple[Source, int], tuple[str, str]]) -> None:
        lines = source.text.split("\n")
        code = [number for number, text in enumerate(lines, 1) if text.strip() and not text.lstrip().startswith("#")]
        block_at = cache(partial(_block, lines, code))
        for number, text in enumerate(lines, 1):
            if _MARK in text and (directive := _directive(text)):
                at = bisect_left(code, number)  # the comment's line, or the next line of code if it stands alone
                covered = block_at(at) if at < len(code) else range(number, number + 1)
                entry = named.get((source, covered.start))
                self._all += [Ignore(rule, covered, entry) for rule in self._rules_of(directive, source, number)]

    def _rules_of(self, directive: re.Match[str], source: Source, line: int) -> Iterator[Scalar]:
        names = list(_RULE_NAME.finditer(directive.string, *directive.span(1))) if directive[1] else []
        if not names:
            node = Scalar(source, line, directive.start() + 1, directive[0].rstrip())
            message = "This comment names no rule, so it ignores nothing."
            self._malformed.append(Problem(node, message, rule="invalid-ignore"))
        for name in names:
            node = Scalar(source, line, name.start() + 1, name[0])
            if name[0] in catalog.rule_names():
                yield node
            else:
                message = f"There is no rule `{name[0]}`.{did_you_mean(name[0], catalog.rule_names())}"
                self._malformed.append(Problem(node, message, rule="invalid-ignore"))

    def remove_from(self, findings: Iterable[Finding]) -> list[Finding]:
        """The findings that no comment covers. The comments that cover one count as used."""
        findings = sorted(findings, key=lambda finding: finding.line)
        by_file: dict[tuple[str, str], list[int]] = defaultdict(list)
        by_entry: dict[tuple[str, str | None, str | None], list[int]] = defaultdict(list)
        for index, finding in enumerate(findings):
            by_file[finding.rule, finding.file].append(index)
            by_entry[finding.rule, finding.section, finding.entry].append(index)
        covered: set[int] = set()

        @cache  # any number of comments may stand above one block
        def cover(rule: str, file: str, lines: range, entry: tuple[str, str] | None) -> bool:
            own = by_file[rule, file]
            start, end = (
                bisect_left(own, at, key=lambda index: findings[index].line) for at in (lines.start, lines.stop)
            )
            found = own[start:end] + (by_entry[rule, *entry] if entry else [])
            covered.update(found)
            return bool(found)

        for ignore in self._all:
            ignore.used |= cover(ignore.rule.text, ignore.rule.source.path, ignore.lines, ignore.entry)
        return [finding for index, finding in enumerate(findings) if index not in covered]

    def problems(self, has_run: Callable[[str], bool]) -> Iterator[Problem]:
        """Comments that are written wrongly, and those that covered nothing although their rule ran."""
        yield from self._malformed
        for ignore in self._all:
            rule = ignore.rule.text
            if not ignore.used and has_run(rule) and rule not in ("unused-ignore", "invalid-ignore"):
                yield Problem(
                    ignore.rule, f"`{rule}` finds nothing here, so this ignores nothing.", rule="unused-ignore"
                )


def _entries_by_line(ruleset: Ruleset) -> dict[tuple[Source, int], tuple[str, str]]:
    entries = (entry for section in ruleset.sections.values() for entry in section.values())
    return {(name.source, name.line): (entry.section, entry.id) for entry in entries for name in entry.names}


def _directive(line: str) -> re.Match[str] | None:
    comment = next((match for match in _QUOTED_OR_COMMENT.finditer(line) if match[1]), None)
    return _DIRECTIVE.search(line, comment.start()) if comment else None


def _block(lines: list[str], code: list[int], at: int) -> range:
    """The line `code[at]`, and all that is indented under it."""
    depth = _depth(lines[code[at] - 1])
    ends = (code[index] for index in range(at + 1, len(code)) if _depth(lines[code[index] - 1]) <= depth)
    return range(code[at], next(ends, len(lines) + 1))


def _depth(line: str) -> tuple[int, bool]:
    """A list may be written in the same column as its key, and still lies under it."""
    text = line.lstrip()
    return len(line) - len(text), text.startswith("-")

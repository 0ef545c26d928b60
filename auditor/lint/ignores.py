"""`# oxce-audit: ignore[rule] reason` comments."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, partial

from auditor.findings import Finding
from auditor.lint import catalog
from auditor.ruleset.merged import Ruleset
from auditor.syntax.nodes import Scalar, Source

_MARK = "oxce-audit:"
_QUOTED_OR_COMMENT = re.compile(r"""(?<![^\s\[{,])(?:"(?:\\.|[^"\\])*+"|'[^']*+')|(?<![^\s;])(#)""")
_DIRECTIVE = re.compile(r"#\s*oxce-audit:\s*(?:ignore\s*\[([^\]]*)\])?")
_RULE_NAME = re.compile(r"[^\s,]+")


@dataclass(frozen=True)
class Comment:
    directive: Scalar  # from the `#` to the closing bracket
    names: tuple[Scalar, ...]  # of rules, as written
    lines: range  # those that it covers
    entry: tuple[str, str] | None  # the section and id, if the first of those lines names an entry


def ignore_comments(ruleset: Ruleset) -> list[Comment]:
    """Those of the audited mods."""
    languages = (document for documents in ruleset.languages.values() for document in documents)
    documents = [*filter(None, (mod.metadata for mod in ruleset.mods)), *ruleset.documents, *languages]
    sources = [each.source for each in documents if each.source.mod in ruleset.audited and _MARK in each.source.text]
    entries = _entries_by_line(ruleset) if sources else {}
    return [comment for source in sources for comment in _comments_in(source, entries)]


def apply_comments(comments: Iterable[Comment], findings: Iterable[Finding]) -> tuple[list[Finding], list[Scalar]]:
    """The findings that no comment covers, and the names in comments that cover no finding."""
    findings = sorted(findings, key=lambda finding: finding.line)
    by_file: dict[tuple[str | None, str], list[int]] = defaultdict(list)
    by_entry: dict[tuple[str | None, str | None, str | None], list[int]] = defaultdict(list)
    for index, finding in enumerate(findings):
        by_file[finding.rule, finding.file].append(index)
        by_entry[finding.rule, finding.section, finding.entry].append(index)
    covered: set[int] = set()

    @cache  # any number of comments may stand above one block
    def cover(rule: str | None, file: str, lines: range, entry: tuple[str, str] | None) -> bool:
        own = by_file[rule, file]
        start, end = (bisect_left(own, at, key=lambda index: findings[index].line) for at in (lines.start, lines.stop))
        found = own[start:end] + (by_entry[rule, *entry] if entry else [])
        covered.update(found)
        return bool(found)

    idle = []
    for comment in comments:
        for name in comment.names:
            if not cover(catalog.current_name(name.text), name.source.path, comment.lines, comment.entry):
                idle.append(name)
    return [finding for index, finding in enumerate(findings) if index not in covered], idle


def _comments_in(source: Source, entries: dict[tuple[Source, int], tuple[str, str]]) -> Iterator[Comment]:
    lines = source.text.split("\n")
    code = [number for number, text in enumerate(lines, 1) if text.strip() and not text.lstrip().startswith("#")]
    block_at = cache(partial(_block, lines, code))
    for number, text in enumerate(lines, 1):
        if _MARK in text and (directive := _directive(text)):
            at = bisect_left(code, number)  # the comment's line, or the next line of code if it stands alone
            covered = block_at(at) if at < len(code) else range(number, number + 1)
            names = _RULE_NAME.finditer(text, *directive.span(1)) if directive[1] else ()
            yield Comment(
                Scalar(source, number, directive.start() + 1, directive[0].rstrip()),
                tuple(Scalar(source, number, name.start() + 1, name[0]) for name in names),
                covered,
                entries.get((source, covered.start)),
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

"""What `check --fix` has done, and what `check --diff` would do."""

from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from io import BytesIO
from typing import Any

from rapidfuzz.distance import Levenshtein

from auditor.findings import Finding
from auditor.queries.fixing import FixedFile
from auditor.syntax.encoding import Stored
from auditor.words import counted


def fixable(findings: Sequence[Finding]) -> str:
    """A sentence on how many can be fixed; empty if none can."""
    counts = Counter(finding.fix.safe for finding in findings if finding.fix)
    safe, unsafe = counts[True], counts[False]
    if safe:
        more = f", and {unsafe:,} more with --fix --unsafe-fixes" if unsafe else ""
        return f"{counted(safe, 'finding')} can be fixed with --fix{more}."
    return f"{counted(unsafe, 'finding')} can be fixed with --fix --unsafe-fixes." if unsafe else ""


def summary(files: Sequence[FixedFile], written: bool) -> Iterator[str]:
    """A fix that leaves the game as it was is only counted. Any other is listed, for the author to look at."""
    total = sum(len(each.fixed) for each in files)
    if not total:
        yield "Nothing was fixed." if written else "Nothing would be fixed."
        return
    yield f"{'Fixed' if written else 'Would fix'} {counted(total, 'finding')} in {counted(len(files), 'file')}:"
    for each in files:
        counts = Counter(finding.rule for finding in each.fixed)
        yield f"  {each.file}: {', '.join(f'{count:,} {rule}' for rule, count in counts.most_common())}"
        for finding in each.fixed:
            if finding.fix and (not finding.fix.safe or finding.effect == "misbehaves"):
                entry = f" ({finding.entry})" if finding.entry else ""
                yield f"    near line {finding.line}{entry}: {finding.fix.title}"


def patch(files: Sequence[FixedFile]) -> bytes:
    """A unified diff of the files' own bytes, which `patch -p0` and `git apply -p0` take."""
    lines = []
    for each in files:
        name = each.file.encode() + b"\t" * (" " in each.file)
        lines.append(b"--- %s\n+++ %s\n" % (name, name))
        for line in _hunks(_lines(each.before), _lines(each.after)):
            lines.append(line if line.endswith(b"\n") else line + b"\n\\ No newline at end of file\n")
    return b"".join(lines)


class _Matcher(SequenceMatcher[bytes]):
    def get_opcodes(self) -> list[Any]:
        """difflib's own search takes many seconds for a few thousand changes."""
        return Levenshtein.opcodes(self.a, self.b).as_list()  # type: ignore[attr-defined]


def _hunks(old: list[bytes], new: list[bytes]) -> Iterator[bytes]:
    for steps in _Matcher(None, old, new).get_grouped_opcodes():
        (_, old_start, _, new_start, _), (_, _, old_end, _, new_end) = steps[0], steps[-1]
        yield b"@@ -%s +%s @@\n" % (_stretch(old_start, old_end), _stretch(new_start, new_end))
        for kind, old_from, old_to, new_from, new_to in steps:
            yield from ((b" " if kind == "equal" else b"-") + line for line in old[old_from:old_to])
            if kind != "equal":
                yield from (b"+" + line for line in new[new_from:new_to])


def _stretch(start: int, end: int) -> bytes:
    """An empty one is named by the line before it."""
    return b"%d,%d" % (start + (end > start), end - start)


def _lines(data: bytes) -> list[bytes]:
    """No patch tool knows the lines of a file in UTF-16 or with bare returns, so that is shown as its text."""
    stored = Stored(data)
    is_foreign = stored.why_refused() or stored.line_end == "\r"
    return BytesIO(stored.text().encode() if is_foreign else data).readlines()

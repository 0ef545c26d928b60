"""What `check --fix` has done, and what `check --diff` would do."""

from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import diff_bytes, unified_diff
from io import BytesIO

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
        for line in diff_bytes(unified_diff, _lines(each.before), _lines(each.after), name, name):
            lines.append(line if line.endswith(b"\n") else line + b"\n\\ No newline at end of file\n")
    return b"".join(lines)


def _lines(data: bytes) -> list[bytes]:
    """No patch tool knows the lines of a file in UTF-16 or with bare returns, so that is shown as its text."""
    stored = Stored(data)
    is_foreign = stored.why_refused() or stored.line_end == "\r"
    return BytesIO(stored.text().encode() if is_foreign else data).readlines()

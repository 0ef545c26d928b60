"""The baseline: findings that a mod has accepted, so that only new ones fail."""

import hashlib
import json
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from auditor.errors import AuditError
from auditor.findings import Finding
from auditor.lint import catalog
from auditor.writing import write_text

VERSION = 1
MAX_BYTES = 64 * 1024 * 1024
# Other rules measure against an entry's peers, so their magnitude moves with edits that have nothing to do with them.
_MUST_NOT_GROW = ("failed-balance-test",)


class Record(NamedTuple):
    """A finding without its line. The fields are those of the file."""

    file: str  # inside the mod
    section: str
    entry: str
    key: str
    rule: str
    text: str  # what the finding underlines
    message: str
    magnitude: float = 0  # the most that is accepted; 0 for any
    severity: str = ""  # "note" for a crash that nobody met: it is not accepted once somebody can
    mod: str = ""  # its id, where several mods share the file

    def accepts(self, other: "Record") -> bool:
        """For a record of the same identity: whether it has grown no worse."""
        has_grown = 0 < self.magnitude < other.magnitude
        is_now_met = bool(self.severity) and not other.severity
        return not (has_grown or is_now_met)

    @property
    def identity(self) -> tuple[str, ...]:
        """What stays the same when an entry moves, even to another file, or when a message is reworded."""
        return (self.rule, self.section, self.entry, self.key, self.text, "" if self.entry else self.file)


def record_of(finding: Finding) -> Record:
    text = " ".join(finding.source_line[finding.column - 1 : finding.end_column - 1].split())
    names = (finding.section or "", finding.entry or "", finding.key or "")
    magnitude = finding.magnitude if finding.rule in _MUST_NOT_GROW else None
    severity = "note" if (finding.effect, finding.severity) == ("crashes", "note") else ""
    return Record(finding.path_in_mod, *names, finding.rule, text, finding.message, magnitude or 0, severity)


def fingerprints(findings: Iterable[Finding]) -> list[str]:
    """An id for each finding that survives moved lines; repeats are numbered."""
    seen: Counter[str] = Counter()
    numbered = []
    for finding in findings:
        digest = hashlib.sha256(json.dumps(record_of(finding).identity).encode()).hexdigest()[:32]
        seen[digest] += 1
        numbered.append(f"{digest}:{seen[digest]}")
    return numbered


class Difference(NamedTuple):
    """Indexes into the findings, and into the records that they were compared with."""

    new: list[int]  # those that have grown worse included
    fixed: list[int]


def difference(findings: Sequence[Finding], known: Sequence[Record]) -> Difference:
    records = [record_of(finding) for finding in findings] if known else []
    partners = _partners(records, known)
    accepted = {at for at, partner in partners.items() if known[partner].accepts(records[at])}
    new = [at for at in range(len(findings)) if at not in accepted]
    return Difference(new, sorted({*range(len(known))} - {*partners.values()}))


def _partners(records: Sequence[Record], others: Sequence[Record]) -> dict[int, int]:
    """Pairs of indexes. Exact matches pair off first, so that among look-alikes the one that is really new is left."""
    partners: dict[int, int] = {}
    likenesses: tuple[Callable[[Record], Hashable], ...] = (
        lambda record: record._replace(mod=""),
        lambda record: record.identity,
    )
    for likeness in likenesses:
        pool: dict[Hashable, list[int]] = {}
        for at in sorted({*range(len(others))} - {*partners.values()}, reverse=True):
            pool.setdefault(likeness(others[at]), []).append(at)
        for at, record in enumerate(records):
            if at not in partners and (spare := pool.get(likeness(record))):
                partners[at] = spare.pop()
    return partners


def write_baseline(path: Path, records: Iterable[Record]) -> None:
    """One finding a line, in a fixed order, so that the file merges and reviews well."""
    rows = [{name: value for name, value in record._asdict().items() if value} for record in sorted(records)]
    lines = ",".join(f"\n    {json.dumps(row)}" for row in rows)
    write_text(path, f'{{\n  "version": {VERSION},\n  "findings": [{lines}\n  ]\n}}\n')


def read_baseline(path: Path) -> list[Record]:
    content = _read_json(path)
    if not isinstance(content, dict) or type(version := content.get("version")) is not int or version < 1:
        raise _damaged(path.as_posix(), "It has no `version`")
    if version > VERSION:
        raise AuditError(
            f"{path.as_posix()} is a baseline of version {version}, and this oxce-audit reads up to {VERSION}. "
            "Upgrade oxce-auditor."
        )
    rows = content.get("findings")
    if not isinstance(rows, list):
        raise _damaged(path.as_posix(), "It has no list of `findings`")
    for number, row in enumerate(rows, 1):
        if not isinstance(row, dict) or "rule" not in row or not all(map(_fits, row, row.values())):
            raise _damaged(path.as_posix(), f"Finding {number} is not as it was written")
    return [_record(row) for row in rows]


def _record(row: dict[str, Any]) -> Record:
    values: list[Any] = [row.get(name, Record._field_defaults.get(name, "")) for name in Record._fields]
    record = Record(*values)
    return record._replace(rule=catalog.current_name(record.rule) or record.rule)


def _fits(field: str, value: object) -> bool:
    return type(value) in (int, float) if field == "magnitude" else isinstance(value, str)


def _read_json(path: Path) -> object:
    try:
        if not path.is_file():
            raise AuditError(f"There is no baseline {path.as_posix()}. Make one with `check --write-baseline`.")
        if path.stat().st_size > MAX_BYTES:
            raise _damaged(path.as_posix(), f"It is larger than {MAX_BYTES >> 20} MB")
        return json.loads(path.read_bytes())
    except OSError as error:
        raise AuditError(f"Cannot read {path.as_posix()}: {error.strerror}.") from error
    except json.JSONDecodeError as error:
        raise _damaged(f"{path.as_posix()}:{error.lineno}:{error.colno}", error.msg) from error
    except (RecursionError, ValueError) as error:
        raise _damaged(path.as_posix(), "It is not JSON") from error


def _damaged(place: str, cause: str) -> AuditError:
    return AuditError(f"{place}: This is not a baseline. {cause}. Delete it, and run `check --write-baseline` again.")

"""A mod that is checked again and again while somebody works on it."""

import gc
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from os import PathLike
from pathlib import Path

from auditor import limits
from auditor.config.config import CONFIG_NAME
from auditor.files.folders import real_path
from auditor.findings import FailOn
from auditor.lint.registry import Needs, Rule
from auditor.lint.reporting import to_findings
from auditor.live.memory import Memory
from auditor.live.patching import patch_entries
from auditor.live.stamps import Stamps, stamps_of
from auditor.live.watching import LOAD, Notes, changed_text, watch_load, watch_text
from auditor.queries.checking import CheckResult, baseline_path, check_with, rules_to_run
from auditor.queries.project import Project, collector_paused
from auditor.ruleset.load import merged_ruleset
from auditor.syntax.document import Document
from auditor.syntax.encoding import Stored
from auditor.syntax.parse import parse
from auditor.syntax.splicing import splice

Load = Callable[..., Project]

_MOST_GROWTH = 100_000  # bytes; for more, a new load applies the limits on a mod's size
_GARBAGE = 1.15  # how far memory may grow before the collector walks through the whole project


class Session:
    """Call `update`, and then `check`. Both belong to one thread; another may only look up ids in `project`."""

    def __init__(self, load: Load, mods: Sequence[Path], config: Path | None = None) -> None:
        """`load` is `api.load`, with all its arguments but `unsaved` and `earlier`."""
        self.project: Project | None = None  # a new one after each edit; the next may change its entries in place
        self._load = load
        self._memory: Memory | None = None
        self._notes = Notes()
        self._texts: dict[Path, str] = {}  # of the files that are open in an editor
        self._unsaved: dict[Path, bytes] = {}  # those of them that differ from the saved files
        self._half_typed: dict[Path, Document] = {}  # unsaved text that does not parse, and is left out of `project`
        self._stamps: Stamps = {}
        self._mods = [real_path(mod) for mod in mods]
        self._folders = set(self._mods)
        self._others = {folder / CONFIG_NAME for mod in self._mods for folder in mod.parents}
        self._others.update([real_path(config)] if config else [])
        self._blocks = 0

    def holds(self, path: Path) -> bool:
        """Whether a file lies in the mods or their masters."""
        return any(path.is_relative_to(folder) for folder in self._folders)

    def has_changed_on_disk(self) -> bool:
        return stamps_of(self._folders, self._others) != self._stamps

    def update(self, texts: Mapping[Path, str] | None = None, look_at_disk: bool = True) -> None:
        """Catch up with the files, and with an editor's texts on top. Raises `AuditError` if the mods do not open."""
        before, unsaved = self._stamps, dict(self._unsaved)
        if look_at_disk or not before:
            self._stamps = stamps_of(self._folders, self._others)
        changed = {Path(path) for path, stamp in self._stamps.items() - before.items()}
        self._take_texts({real_path(path): text for path, text in (texts or {}).items()}, changed)
        edited = (path for path in {*unsaved, *self._unsaved} if unsaved.get(path) != self._unsaved.get(path))
        changed.update(filter(self.holds, edited))
        memory, self._memory = self._memory, None  # until all has gone well
        with collector_paused():
            if memory and before.keys() == self._stamps.keys() and all(self._edit(memory, each) for each in changed):
                self._memory = memory
            else:
                del memory
                self._open()

    def check(
        self,
        up_to: Needs = Needs.FINDINGS,
        damage: bool = True,
        baseline: str | PathLike[str] | bool = True,
        fail_on: FailOn | None = None,
    ) -> CheckResult:
        """As `check`, with the rules that need at most `up_to`.

        A half-typed file has only its syntax error, and the others are judged by its last text that did parse.
        """
        assert self._memory
        with self._memory.audit() as project:
            result = check_with(project, [rule for rule in _rules(damage) if rule.needs <= up_to], baseline, fail_on)
            for document in self._half_typed.values():
                others = [finding for finding in result.findings if finding.file != document.source.path]
                result = replace(result, findings=[*others, *to_findings(project, document.problems)])
        return result

    def is_half_typed(self, file: str) -> bool:
        return any(document.source.path == file for document in self._half_typed.values())

    def left_out(self, up_to: Needs) -> set[str]:
        """The rules that may find more than they do in a check `up_to` this."""
        return {rule.name for rule in _rules(True) if rule.needs > up_to}

    def tidy_up(self) -> None:
        """For a quiet moment: free what is no longer in use, once there is enough of it."""
        if sys.getallocatedblocks() > self._blocks * _GARBAGE:
            gc.collect()
            self._blocks = sys.getallocatedblocks()

    def _take_texts(self, texts: dict[Path, str], saved_anew: set[Path]) -> None:
        """Text that is as saved does not count, as only the saved bytes can tell of a wrong encoding."""
        for path in {*texts, *self._texts}:
            if path in saved_anew or texts.get(path) != self._texts.get(path):
                self._unsaved.pop(path, None)
                if path in texts:
                    saved, data = _saved(path), texts[path].encode("utf-8", "replace")
                    if saved is None or Stored(saved).text() != Stored(data).text():
                        self._unsaved[path] = data
        self._texts = texts

    def _open(self) -> None:
        """Start afresh, but for the parsing of the files that are as they were."""
        self._half_typed = {}
        project = self._load(unsaved=self._unsaved, earlier=self.project)
        folders = {real_path(Path(mod.path)) for mod in project.ruleset.mods} - self._folders
        others = {real_path(baseline_path(project))}
        if project.ruleset.missing_master:  # it may turn up in one of these
            others.update(map(real_path, project.locations.mods_dirs), (mod.parent for mod in self._mods))
        self._stamps = stamps_of(folders, others - self._others) | self._stamps
        self._folders, self._others = self._folders | folders, self._others | others
        memory = Memory(project, self._notes)
        self._watch(memory)
        self._memory = memory

    def _edit(self, memory: Memory, path: Path) -> bool:
        """False if only a new start will do."""
        ruleset = memory.project.ruleset
        parsed, data = ruleset.parser.parsed(), self._unsaved[path] if path in self._unsaved else _saved(path)
        namesakes = (key for key in parsed if key[1].lower().endswith(path.name.lower()))
        key = next((key for key in namesakes if real_path(Path(key[0], key[1])) == path), None)
        if key is None or data is None:
            return False
        self._half_typed.pop(path, None)
        document = parsed[key]
        source, stored = document.source, Stored(data)
        if data == source.stored.data:
            return True
        if len(data) > len(source.stored.data) + _MOST_GROWTH or not source.text:
            return False
        text = stored.text()
        if text == source.text and stored.encoding == source.stored.encoding:  # saved with other line ends
            source.stored = stored
            return True
        if self._splice(memory, document, stored, text):
            return True
        new = parse(data, source.path, source.name, source.mod)
        if new.broken and not document.broken and path in self._unsaved and source.mod in ruleset.audited:
            self._half_typed[path] = new
        else:
            parsed[key] = new
            self._replay(memory, document, [new if each is document else each for each in ruleset.documents])
        return True

    def _splice(self, memory: Memory, document: Document, stored: Stored, text: str) -> bool:
        ruleset, source = memory.project.ruleset, document.source
        had_removals = source.has_removals
        done = splice(document, stored, text)
        if done is None:
            return False
        is_plain = document in ruleset.documents and had_removals == source.has_removals
        changed = patch_entries(ruleset, document, done, self._notes) if is_plain else None
        if changed is None:
            self._replay(memory, document, ruleset.documents)
        else:
            watch_text(document, self._notes)
            memory.changed(changed | changed_text(source, done.lines), document, done.moved != 0)
            self.project = replace(memory.project)
        return True

    def _replay(self, memory: Memory, edited: Document, documents: list[Document]) -> None:
        """Load again from files that are all parsed."""
        old = memory.project.ruleset
        memory.changed({LOAD}, edited, moved_lines=True)
        memory.project.ruleset = merged_ruleset(old.stack, old.files, old.parser, documents, old.game)
        self._watch(memory)

    def _watch(self, memory: Memory) -> None:
        watch_load(memory.project.ruleset, self._notes)
        for document in memory.project.ruleset.documents:
            watch_text(document, self._notes)
        self.project = replace(memory.project)


@cache
def _rules(damage: bool) -> list[Rule]:
    return rules_to_run(damage)


def _saved(path: Path) -> bytes | None:
    with suppress(OSError):
        if path.is_file() and path.stat().st_size <= limits.FILE_BYTES:
            return path.read_bytes()
    return None

"""The thread that does all slow work, so that the editor is always listened to.

It checks once the typing pauses, and stops between two rules when there is a new edit or a question. What it has
worked out until then is kept, so little is lost.
"""

import re
import threading
import time
import traceback
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from auditor import api
from auditor.errors import AuditError
from auditor.findings import Finding
from auditor.lint.registry import Needs
from auditor.live.session import Session
from auditor.server.diagnostics import moved_along
from auditor.server.texts import Text

T = TypeVar("T")

_PAUSE = 0.15  # seconds without a key press
_LOOK_AT_DISK = 1.0  # seconds; not every editor tells of changed files
_LARGE = 1_000_000  # characters of rulesets, from which the first findings are not kept waiting for the last
_PLACE = re.compile(r"(.+?):(\d+):(\d+): ")


@dataclass(frozen=True)
class Options:
    game: Path | None = None
    mods_dirs: Sequence[Path] = ()
    config: Path | None = None
    damage: bool = True


class Report(NamedTuple):
    mod: Path
    edits: int  # how many the editor had sent by then
    findings: list[Finding]
    texts: Mapping[Path, Text]  # of the open files
    trouble: str | None = None  # why the mod cannot be checked
    remarks: Sequence[str] = ()


@dataclass(eq=False)
class _Mod:
    folder: Path
    session: Session
    updated: int = -1  # after how many edits the session was last brought up to date
    checked: int = -1
    must_look_at_disk: bool = True
    trouble: str | None = None
    last: Report | None = None
    stages: list[Needs] = field(default_factory=list)  # that are still to come


class _InterruptedError(Exception):
    pass


class Checker:
    """Its public methods are for the editor's thread."""

    def __init__(self, options: Options, tell: Callable[[Report], object]) -> None:
        self.edits = 0
        self._options, self._tell = options, tell
        self._wake = threading.Condition()
        self._wanted: Sequence[Path] = ()
        self._texts: Mapping[Path, Text] = {}
        self._questions: deque[tuple[Path, Callable[[api.Project], Any], Future[Any]]] = deque()
        self._quiet_from = self._next_look = 0.0
        self._disk_has_changed = False
        self._mods: dict[Path, _Mod] = {}
        self._checking: int | None = None
        threading.Thread(target=self._work, daemon=True).start()

    def edited(self, mods: Sequence[Path], texts: Mapping[Path, Text], on_disk: bool = False) -> None:
        """`mods` are all that are to be checked, the most urgent first."""
        with self._wake:
            self._wanted, self._texts = mods, texts
            self._disk_has_changed |= on_disk
            self.edits += 1
            self._quiet_from = time.monotonic() + _PAUSE
            self._wake.notify()

    def ask(self, mod: Path, question: Callable[[api.Project], T]) -> "Future[T | None]":
        """The answer is about the text as it is now. It is None if the mod does not open."""
        answer: Future[T | None] = Future()
        with self._wake:
            self._questions.append((mod, question, answer))
            self._wake.notify()
        return answer

    def last_project(self, mod: Path) -> api.Project | None:
        return known.session.project if (known := self._mods.get(mod)) else None

    def project_of(self, folder: Path, earlier: api.Project) -> api.Project | None:
        """For a question, in this thread: another mod, whether or not it is open."""
        if mod := self._mods.get(folder):
            self._update(mod, self.edits, self._texts)
            return mod.session.project
        with suppress(AuditError):
            return self._load(folder, unsaved={path: text.plain for path, text in self._texts.items()}, earlier=earlier)
        return None

    def _load(self, folder: Path, **more: Any) -> api.Project:
        options = self._options
        return api.load(folder, options.game, options.mods_dirs, options.config, progress=self._give_way, **more)

    def _give_way(self, *_: object) -> None:
        if self._checking is not None and (self._checking != self.edits or self._questions):
            raise _InterruptedError

    def _work(self) -> None:
        while True:
            with self._wake:
                while not self._questions and (wait := self._time_to_wait()) > 0:
                    self._wake.wait(wait)
                edits, texts = self.edits, self._texts
                self._mods = {folder: self._mods.get(folder) or self._new_mod(folder) for folder in self._wanted}
                for mod in self._mods.values():
                    mod.must_look_at_disk |= self._disk_has_changed
                self._disk_has_changed = False
            if self._questions:
                self._answer(edits, texts)
            elif due := next((mod for mod in self._mods.values() if mod.checked != edits), None):
                self._check(due, edits, texts)
            else:
                self._idle()

    def _time_to_wait(self) -> float:
        checked = (folder in self._mods and self._mods[folder].checked == self.edits for folder in self._wanted)
        return (self._next_look if all(checked) else self._quiet_from) - time.monotonic()

    def _new_mod(self, folder: Path) -> _Mod:
        return _Mod(folder, Session(partial(self._load, folder), [folder], self._options.config))

    def _idle(self) -> None:
        start = time.monotonic()
        changed = [mod for mod in self._mods.values() if mod.session.has_changed_on_disk()]
        self._next_look = time.monotonic() + max(_LOOK_AT_DISK, 20 * (time.monotonic() - start))
        for mod in changed:
            mod.must_look_at_disk, mod.checked = True, -1

    def _answer(self, edits: int, texts: Mapping[Path, Text]) -> None:
        folder, question, answer = self._questions.popleft()
        if answer.set_running_or_notify_cancel():
            try:
                if mod := self._mods.get(folder):
                    self._update(mod, edits, texts)
                answer.set_result(question(mod.session.project) if mod and mod.session.project else None)
            except Exception as error:  # the editor is told, and the server goes on
                answer.set_exception(error)

    def _update(self, mod: _Mod, edits: int, texts: Mapping[Path, Text]) -> None:
        if mod.updated == edits and not mod.must_look_at_disk:
            return
        look, mod.must_look_at_disk, mod.updated, mod.trouble = mod.must_look_at_disk, False, edits, None
        try:
            mod.session.update({path: text.plain for path, text in texts.items()}, look)
        except Exception as error:
            mod.trouble = _trouble(error)
        else:
            assert mod.session.project
            is_large = sum(len(document.source.text) for document in mod.session.project.documents) > _LARGE
            mod.stages = [*([Needs.ONE_FILE, Needs.CAMPAIGN] if is_large else []), Needs.FINDINGS]

    def _check(self, mod: _Mod, edits: int, texts: Mapping[Path, Text]) -> None:
        self._update(mod, edits, texts)
        self._checking = edits
        try:
            while mod.stages and not mod.trouble:
                mod.last = self._report(mod, mod.stages[0], edits, texts)
                self._tell(mod.last)
                del mod.stages[0]
        except _InterruptedError:
            return
        except Exception as error:
            mod.trouble = _trouble(error)
        finally:
            self._checking = None
        if mod.trouble:
            mod.last = Report(mod.folder, edits, _as_findings(mod.trouble), texts, mod.trouble)
            self._tell(mod.last)
        mod.checked = edits
        if edits == self.edits:
            mod.session.tidy_up()

    def _report(self, mod: _Mod, stage: Needs, edits: int, texts: Mapping[Path, Text]) -> Report:
        result = mod.session.check(stage, self._options.damage and stage >= Needs.MATRIX)
        findings = result.findings
        if stage == Needs.FINDINGS:
            return Report(mod.folder, edits, findings, texts, remarks=result.remarks)
        # What the later rules found last time stays until they have run again, or it would blink at every pause.
        later, known = mod.session.left_out(stage), {_identity(finding) for finding in findings}
        by_file: dict[Path, list[Finding]] = {}
        for finding in mod.last.findings if mod.last else ():
            if finding.rule in later and not mod.session.is_half_typed(finding.file):
                by_file.setdefault(Path(finding.file), []).append(finding)
        for path, earlier in by_file.items():
            old, new = mod.last and mod.last.texts.get(path), texts.get(path)
            kept = moved_along(earlier, old, new) if old and new and old is not new else earlier
            findings += [finding for finding in kept if _identity(finding) not in known]
        return Report(mod.folder, edits, findings, texts)


def _identity(finding: Finding) -> tuple[str, int, int, str]:
    return finding.file, finding.line, finding.column, finding.rule


def _trouble(error: Exception) -> str:
    if isinstance(error, AuditError | OSError):
        return str(error)
    traceback.print_exception(error)
    return f"This is a fault in oxce-audit, not in your mod. Please report it with the server's log: {error!r}"


def _as_findings(trouble: str) -> list[Finding]:
    """A mistake in the configuration is shown at its place, too."""
    place = _PLACE.match(trouble)
    if place is None:
        return []
    file, line, column, message = place[1], int(place[2]), int(place[3]), trouble[place.end() :]
    advice = "The mod is not checked until this is mended and saved."
    return [Finding("", "error", message, file, line, column, column + 1, None, None, None, advice, "", "", "")]

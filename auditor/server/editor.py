"""What the editor has open, and which findings it has been told of."""

import asyncio
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from urllib.parse import unquote

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from auditor import limits
from auditor.findings import Finding
from auditor.server.checker import Checker, Options, Report
from auditor.server.diagnostics import SOURCE, diagnostic
from auditor.server.mods import is_of_a_mod, mod_of
from auditor.server.texts import Buffer, Text, path_of
from auditor.syntax.encoding import decode


class Editor(LanguageServer):
    def __init__(self, options: Options) -> None:
        super().__init__(SOURCE, version("oxce-auditor"))
        self.checker = Checker(options, lambda report: self._loop.call_soon_threadsafe(self._publish, report))
        self.texts: dict[Path, Text] = {}  # of the open files
        self.mods: dict[Path, Path] = {}  # by open file
        self._uris: dict[Path, str] = {}  # as the editor spells them
        self._kept: list[Path] = []  # the mods to check, the one last edited first
        self._reports: dict[Path, Report] = {}
        self._shown: dict[Path, tuple[str, list[types.Diagnostic], Text | None]] = {}
        self._said: set[tuple[Path, str]] = set()

    @property
    def folders(self) -> list[Path]:
        uris = [*(folder.uri for folder in self.workspace.folders.values()), self.workspace.root_uri or ""]
        return list(dict.fromkeys(filter(None, map(path_of, uris))))

    @property
    def _encoding(self) -> str:
        encoding = self.workspace.position_encoding or "utf-16"
        return str(getattr(encoding, "value", encoding))

    def opened(self, document: types.TextDocumentItem) -> None:
        buffer = self.workspace.text_documents[unquote(document.uri)] = Buffer(
            document.uri, document.text, document.version
        )
        buffer.encoding = self._encoding
        if (path := path_of(document.uri)) and is_of_a_mod(path):
            self._uris[path] = document.uri
            self.changed(document.uri, on_disk=True)

    def changed(self, uri: str, on_disk: bool = False) -> None:
        path = path_of(uri)
        if path in self._uris:
            self.texts = self.texts | {path: Text(self.workspace.get_text_document(uri).source, self._encoding)}
            self.refresh(on_disk, path)

    def closed(self, uri: str) -> None:
        path = path_of(uri)
        if path in self._uris:
            del self._uris[path]
            self.texts = {other: text for other, text in self.texts.items() if other != path}
            self.refresh(on_disk=True)

    def refresh(self, on_disk: bool, edited: Path | None = None) -> None:
        """A mod in the workspace is kept when its last file closes, as another is likely to be opened."""
        self._loop = asyncio.get_running_loop()
        folders = self.folders
        if on_disk:
            self.mods = {path: mod for path in self.texts if (mod := mod_of(path, folders))}
        if edited and edited not in self.mods and edited.suffix.lower() == ".rul":
            self._say(edited, f"{edited.name} is not checked: no folder above it has a metadata.yml.")
        inside = (mod for mod in self._kept if mod.is_dir() and any(map(mod.is_relative_to, folders)))
        first = [self.mods[edited]] if edited in self.mods else []
        self._kept = list(dict.fromkeys([*first, *self.mods.values(), *inside]))
        self.checker.edited(self._kept, self.texts, on_disk)
        if self._reports.keys() - {*self._kept}:
            self._reports = {mod: report for mod, report in self._reports.items() if mod in self._kept}
            self._show()

    def findings_in(self, path: Path) -> list[Finding]:
        """Only if they are about the file's present text."""
        reports = (report for report in self._reports.values() if report.texts.get(path) is self.texts.get(path))
        return [finding for report in reports for finding in report.findings if Path(finding.file) == path]

    def uri_of(self, path: Path) -> str:
        return self._uris.get(path) or path.absolute().as_uri()

    def text_of(self, path: Path) -> Text | None:
        """None for what no editor can open, such as a file in a zip."""
        if path in self.texts:
            return self.texts[path]
        with suppress(OSError):
            if path.is_file():
                is_small = path.stat().st_size <= limits.FILE_BYTES
                return Text(decode(path.read_bytes()) if is_small else "", self._encoding)
        return None

    def _publish(self, report: Report) -> None:
        if report.edits != self.checker.edits:  # there is newer text, and a run for it is on its way
            return
        self._reports[report.mod] = report
        if report.trouble:
            self._say(report.mod, f"{report.mod.name} cannot be checked. {report.trouble}")
        else:
            self._said = {
                (about, words) for about, words in self._said if about != report.mod or words in report.remarks
            }
        for remark in report.remarks:
            if (report.mod, remark) not in self._said:
                self._said.add((report.mod, remark))
                self.window_log_message(types.LogMessageParams(types.MessageType.Info, remark))
        self._show(report)

    def _say(self, about: Path, words: str) -> None:
        """Once."""
        if (about, words) not in self._said:
            self._said.add((about, words))
            self.window_show_message(types.ShowMessageParams(types.MessageType.Warning, f"{SOURCE}: {words}"))

    def _show(self, report: Report | None = None) -> None:
        """Publish the files of a new report, and clear those that no report speaks of any more."""
        text_of = cache(self.text_of)

        def locate(file: str, line: int, column: int) -> types.Location | None:
            text = text_of(Path(file))
            return types.Location(self.uri_of(Path(file)), text.range(line, column, line, column)) if text else None

        by_file: dict[Path, list[Finding]] = {
            path: [] for path, mod in self.mods.items() if report and mod == report.mod
        }
        for finding in report.findings if report else ():
            by_file.setdefault(Path(finding.file), []).append(finding)
        spoken_of = {Path(finding.file) for each in self._reports.values() for finding in each.findings}
        for path in self._shown.keys() - spoken_of - by_file.keys() - self.mods.keys():
            self._send(path, [])
        for path, findings in by_file.items():
            text = text_of(path) or Text("")
            self._send(path, [diagnostic(finding, text, locate) for finding in findings])

    def _send(self, path: Path, diagnostics: list[types.Diagnostic]) -> None:
        """An open file hears of each new text, even if its findings are as before."""
        uri, text = self.uri_of(path), self.texts.get(path)
        earlier = self._shown.get(path)
        if earlier and earlier[0] != uri and earlier[1]:
            self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(earlier[0], []))
        if earlier != (uri, diagnostics, text):
            number = self.workspace.get_text_document(uri).version if text else None
            self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, diagnostics, number))
        self._shown[path] = uri, diagnostics, text
        if not diagnostics and text is None:
            del self._shown[path]

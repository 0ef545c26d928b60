"""The messages of the protocol, each with what answers it."""

import asyncio
import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from itertools import chain
from pathlib import Path
from typing import NamedTuple, TypeVar

from lsprotocol import types

from auditor.api import Project
from auditor.files.mod_files import METADATA, is_ruleset
from auditor.server import actions, navigation
from auditor.server.checker import Options
from auditor.server.completion import completions
from auditor.server.cursor import Spot, spot_at
from auditor.server.editor import Editor
from auditor.server.hover import about_id, about_key
from auditor.server.mods import submods
from auditor.server.texts import Text, path_of
from auditor.syntax.nodes import Scalar

T = TypeVar("T")
_AtCursor = types.CompletionParams | types.HoverParams | types.DefinitionParams | types.ReferenceParams
_Place = tuple[str, int, int, int]  # a file, a line, and the columns of a word

_PATIENCE = 0.5  # seconds; after that, completion makes do with the ids that were known before the last edit


class _Cursor(NamedTuple):
    path: Path
    text: Text
    line: int
    column: int
    spot: Spot

    @property
    def word(self) -> types.Range:
        return self.text.range(self.line, self.spot.column, self.line, self.spot.column + len(self.spot.word))


def serve(options: Options) -> None:
    """On standard input and output, until the editor ends it."""
    editor = Editor(options)
    handlers: dict[str, Callable[..., object]] = {
        types.TEXT_DOCUMENT_DID_OPEN: _opened,
        types.TEXT_DOCUMENT_DID_CHANGE: _changed,
        types.TEXT_DOCUMENT_DID_CLOSE: _closed,
        types.TEXT_DOCUMENT_DID_SAVE: _saved,
        types.WORKSPACE_DID_CHANGE_WATCHED_FILES: _saved,
        types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS: _saved,
        types.TEXT_DOCUMENT_HOVER: _hover,
        types.TEXT_DOCUMENT_DEFINITION: _definition,
        types.TEXT_DOCUMENT_REFERENCES: _references,
    }
    for method, handler in handlers.items():
        editor.feature(method)(handler)
    editor.feature(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=["["]))(_completion)
    editor.feature(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions(actions.KINDS))(_code_actions)
    editor.start_io()


def _opened(editor: Editor, params: types.DidOpenTextDocumentParams) -> None:
    editor.opened(params.text_document)


def _changed(editor: Editor, params: types.DidChangeTextDocumentParams) -> None:
    editor.changed(params.text_document.uri)


def _closed(editor: Editor, params: types.DidCloseTextDocumentParams) -> None:
    editor.closed(params.text_document.uri)


def _saved(editor: Editor, _: object) -> None:
    editor.refresh(on_disk=True)


def _cursor(editor: Editor, params: _AtCursor) -> _Cursor | None:
    path = path_of(params.text_document.uri)
    if path is None or path not in editor.texts:
        return None
    text = editor.texts[path]
    line, column = text.place(params.position)
    schema = "ruleset.json" if is_ruleset(path.name) else "metadata.json" if path.name.lower() == METADATA else None
    spot = spot_at(text.lines, line, column, schema)
    return _Cursor(path, text, line, column, spot) if spot else None


async def _ask(editor: Editor, at: _Cursor, question: Callable[[Project], T]) -> T | None:
    mod = editor.mods.get(at.path)
    return await asyncio.wrap_future(editor.checker.ask(mod, question)) if mod else None


async def _completion(editor: Editor, params: types.CompletionParams) -> types.CompletionList | None:
    if (at := _cursor(editor, params)) is None:
        return None
    typed = at.spot.word[: max(at.column - at.spot.column, 0)]
    project = editor.checker.last_project(editor.mods[at.path]) if at.path in editor.mods else None
    if at.spot.sections:
        with suppress(TimeoutError):
            project = await asyncio.wait_for(_ask(editor, at, lambda now: now), _PATIENCE if project else None)
    return completions(at.spot, at.word, typed, project.ruleset if project else None)


async def _hover(editor: Editor, params: types.HoverParams) -> types.Hover | None:
    if (at := _cursor(editor, params)) is None or not at.spot.word:
        return None
    spot = at.spot
    if spot.is_key and spot.block and spot.word in spot.block.properties:
        words: str | None = about_key(spot.word, spot.block.properties[spot.word])
    else:
        words = await _ask(editor, at, lambda now: about_id(now, *navigation.meant(spot, at.column, now.ruleset)))
    return types.Hover(types.MarkupContent(types.MarkupKind.Markdown, words), at.word) if words else None


async def _definition(editor: Editor, params: types.DefinitionParams) -> list[types.Location] | None:
    if (at := _cursor(editor, params)) is None or not at.spot.word:
        return None
    if at.spot.word.startswith("*"):
        place = navigation.anchor_of(at.text.lines, at.line, at.spot.column, at.spot.word)
        return _locations(editor, [(str(at.path), *place, place[1] + len(at.spot.word))] if place else [])

    def find(project: Project) -> list[_Place]:
        return _places(navigation.definitions(project.ruleset, *navigation.meant(at.spot, at.column, project.ruleset)))

    return _locations(editor, await _ask(editor, at, find) or [])


async def _references(editor: Editor, params: types.ReferenceParams) -> list[types.Location] | None:
    if (at := _cursor(editor, params)) is None or not at.spot.word:
        return None
    folders = editor.folders

    def find(project: Project) -> list[_Place]:
        name, sections = navigation.meant(at.spot, at.column, project.ruleset)
        others = (path for mod in project.ruleset.audited for path in submods(mod, folders)) if sections else ()
        places = []
        for each in filter(None, chain([project], (editor.checker.project_of(path, project) for path in others))):
            places += _places(navigation.references(each.ruleset, name, sections, params.context.include_declaration))
        return places

    return _locations(editor, await _ask(editor, at, find) or [])


def _code_actions(editor: Editor, params: types.CodeActionParams) -> list[types.CodeAction]:
    path = path_of(params.text_document.uri)
    if path is None or path not in editor.texts:
        return []
    return actions.code_actions(params, editor.texts[path], editor.findings_in(path))


def _places(names: Iterable[Scalar]) -> list[_Place]:
    """Taken in the checker's thread, before the next edit can move them."""
    places = []
    for name in names:
        start = max(name.source.line_text(name.line).find(name.text, name.column - 1) + 1, name.column)
        places.append((name.source.path, name.line, start, start + len(name.text)))
    return places


def _locations(editor: Editor, places: Iterable[_Place]) -> list[types.Location]:
    text_of = cache(editor.text_of)
    found = dict.fromkeys((Path(os.path.normpath(file)), line, start, end) for file, line, start, end in places)
    return [
        types.Location(editor.uri_of(path), text.range(line, start, line, end))
        for path, line, start, end in found
        if (text := text_of(path))
    ]

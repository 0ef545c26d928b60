"""The result of loading: every entry of every section, merged, with each value still at its place."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from auditor.files.layers import LayeredFiles
from auditor.ruleset.mods import Mod
from auditor.ruleset.stack import Stack
from auditor.spelling import Speller
from auditor.syntax.document import Document
from auditor.syntax.nodes import Map, Node, Scalar
from auditor.syntax.parse import Parser
from auditor.syntax.problems import Problem


@dataclass(eq=False)
class Entry:
    """One item, armor, research topic and so on, from all its definitions since it was last deleted."""

    section: str
    id: str
    names: list[Scalar] = field(repr=False)  # the id as each definition writes it, in load order
    definitions: list[Map] = field(repr=False)
    layers: list[Map] = field(repr=False)  # the definitions with each `refNode` put before its user
    merged: Map = field(repr=False)  # the last word on each key, as the schema's `x-merge` says
    whole: bool = True  # False if a missing master or a broken file may hold more of it

    def get(self, *path: str) -> Node | None:
        return self.merged.by_key.get(path[0]) if len(path) == 1 else self.merged.get(*path)

    def key(self, *path: str) -> Scalar | None:
        return self.merged.key(*path)

    def place(self, *path: str) -> Node:
        """Where to point for a value: at it, or at the entry's latest definition if it is not set."""
        return self.merged.get(*path) or self.names[-1]


@dataclass(eq=False)
class Ruleset:
    stack: Stack
    files: LayeredFiles
    parser: Parser  # for every file in YAML
    documents: list[Document]  # the `.rul` files in load order
    settings: Map  # the top-level keys that are not sections, merged; `constants` is always one block
    game: Path | None
    missing_master: str | None  # or a missing sibling, which leaves the same gap
    # Each section with ids: its entries in order of creation, and every definition that the engine reads.
    sections: dict[str, dict[str, Entry]] = field(default_factory=dict)
    loaded: dict[str, list[Map]] = field(default_factory=dict)
    # By section and id: the `delete` that an entry did not come back from.
    deleted: dict[tuple[str, str], Scalar] = field(default_factory=dict)
    idle_deletions: dict[str, list[Scalar]] = field(
        default_factory=dict
    )  # by section: each `delete` that found nothing
    problems: list[Problem] = field(default_factory=list)
    languages: dict[str, list[Document]] = field(default_factory=dict)  # read on demand, see `strings`
    _spellers: dict[tuple[str, ...], Speller] = field(default_factory=dict)

    @property
    def mods(self) -> list[Mod]:
        """In load order, masters first."""
        return self.stack.mods

    @cached_property
    def mods_by_id(self) -> dict[str, Mod]:
        return {mod.id: mod for mod in self.mods}

    @cached_property
    def audited(self) -> frozenset[str]:
        """The ids of the mods that the user asked about; the others are their masters."""
        return frozenset(mod.id for mod in self.mods if mod.audited)

    @cached_property
    def complete(self) -> bool:
        """Whether everything that the game would load was read."""
        return not self.has_unknown_gap and not any(document.broken for document in self.documents)

    @cached_property
    def has_unknown_gap(self) -> bool:
        unread = any(document.broken and not document.source.text for document in self.documents)
        return unread or self.missing_master is not None or any(mod.files.links_outside() for mod in self.mods)

    @property
    def absence(self) -> str | None:
        """A clause on the mod that is missing."""
        if self.missing_master is None:
            return None
        if self.stack.orphan:
            return f"the master `{self.missing_master}` is missing"
        return (
            f"the mod `{self.missing_master}` is missing" if self.stack.absent else "a mod that this needs is unknown"
        )

    @cached_property
    def _unread_words(self) -> frozenset[str]:
        texts = (document.source.text for document in self.documents if document.broken)
        return frozenset(word for text in texts for word in re.findall(r"\w+", text))

    def might_mention(self, name: str) -> bool:
        """Whether something that could not be read may define or use this name."""
        if self.complete:
            return False
        return self.has_unknown_gap or self.broken_files_mention(name)

    def broken_files_mention(self, name: str) -> bool:
        return self._unread_words.issuperset(re.findall(r"\w+", name))

    def entries(self, section: str) -> dict[str, Entry]:
        return self.sections.get(section, {})

    def speller(self, *sections: str) -> Speller:
        """Finds near misses among the ids of these sections."""
        if sections not in self._spellers:
            self._spellers[sections] = Speller(name for section in sections for name in self.entries(section))
        return self._spellers[sections]

    def mod_of(self, node: Node) -> Mod:
        return self.mods_by_id[node.source.mod]

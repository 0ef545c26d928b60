"""Anchors, aliases and `<<`, resolved as the engine does and kept within the limits."""

from auditor import limits
from auditor.findings import Edit, Fix
from auditor.spelling import nearest
from auditor.syntax.document import Anchor, Document, RefusalError
from auditor.syntax.nodes import Map, Node, Scalar, Seq, pairs_of
from auditor.syntax.problems import Problem

MERGE_KEY = "<<"
_CHARACTERS_PER_NODE = 100  # long text counts as many nodes

Pairs = list[tuple[Scalar, Node]]


class References:
    """The anchors of one document, while it is read."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._latest = {anchor.name: anchor for anchor in document.anchors}  # some, if only a part is read
        self._extents: dict[Node, tuple[int, int]] = {}
        self._limit = min(limits.ALIAS_NODES, limits.ALIAS_NODES_PER_CHARACTER * len(document.source.text))
        self._expanded = 0

    def open(self, name: str, place: Node) -> Anchor:
        """From here on the name means this anchor, even inside what it marks."""
        anchor = self._latest[name] = Anchor(name, place)
        self._document.anchors.append(anchor)
        return anchor

    def close(self, anchor: Anchor, node: Node) -> None:
        anchor.node = node
        self._document.anchored.add(node)

    def resolve(self, name: str, place: Node, depth: int) -> Node:
        """What the alias `*name` stands for; `depth` counts the lists and blocks around it."""
        anchor = self._latest.get(name)
        if anchor is None:
            raise self._undefined(name, place)
        if anchor.node is None:
            message = f"`*{name}` stands inside the very block that `&{name}` marks, so the game copies it for ever."
            raise RefusalError(place, message, "Give the inner or the outer block another anchor.")
        size, height = self._extent(anchor.node)
        check_depth(depth + height, place, limits.ALIAS_NESTING)
        self._spend(size, place)
        anchor.uses += 1
        self._document.aliased.add(anchor.node)
        return anchor.node

    def merge(self, pairs: Pairs) -> Pairs:
        """The pairs of a block, with each `<<` replaced by what it brings."""
        if all(key.text != MERGE_KEY for key, _ in pairs):
            return pairs
        merged = list(pairs)
        for pair in pairs:
            key, value = pair
            if key.text != MERGE_KEY or (isinstance(value, Scalar) and value not in self._document.aliased):
                continue
            is_list = value not in self._document.aliased
            place = merged.index(pair) - (0 if is_list else 1)
            for block in self._merged_list(key, value) if is_list else [value]:
                # Merging takes time in proportion to both sizes.
                self._spend((1 + len(pairs_of(block))) * len(merged) // _CHARACTERS_PER_NODE, key)
                place = _merge_after(merged, place, pairs_of(block))
            merged.remove(pair)
        self._report_overridden(pairs, merged)
        return merged

    def _merged_list(self, key: Scalar, value: Node) -> list[Node]:
        if isinstance(value, Seq) and self._document.aliased.issuperset(value.items):
            return value.items
        raise RefusalError(key, "`<<` takes only an alias or a list of aliases.", "Write `<<: *name`.")

    def _report_overridden(self, written: Pairs, merged: Pairs) -> None:
        kept = {key for key, _ in merged}
        for key, _ in written:
            if key not in kept and key.text != MERGE_KEY:
                message = f"The game replaces this `{key.text}` with the one that the `<<` below it brings."
                self._document.problems.append(Problem(key, message, key=key.text, rule="overridden-by-merge"))

    def _spend(self, nodes: int, place: Node) -> None:
        self._expanded += nodes
        if self._expanded > self._limit:
            message = f"The aliases in this file stand for over {self._limit:,} values, so it was not read."
            raise RefusalError(place, message, rule="limit-exceeded")

    def _extent(self, node: Node) -> tuple[int, int]:
        """The number of nodes and the levels of nesting, with all aliases expanded."""
        if isinstance(node, Scalar):
            return 1 + len(node.text) // _CHARACTERS_PER_NODE, 0
        if node not in self._extents:
            size, height = 1, 0
            for child in _children(node):
                if type(child) is Scalar:  # most are, and a call for each would be slow
                    size += 1 + len(child.text) // _CHARACTERS_PER_NODE
                    continue
                child_size, child_height = self._extent(child)
                size += child_size
                height = max(height, child_height)
            self._extents[node] = size, height + 1
        return self._extents[node]

    def _undefined(self, name: str, place: Node) -> RefusalError:
        message = f"There is no anchor `&{name}` above this alias, so the game refuses the file."
        fix = None
        if "\t" in name:
            help = "Remove the tab; the game takes it for part of the name."
        elif guess := nearest(name, self._latest):
            help = f"Did you mean `*{guess}`?"
            edit = Edit(place.line, place.column + 1, place.line, place.column + 1 + len(name), guess)
            fix = Fix(f"Write `*{guess}`", False, (edit,))
        else:
            help = "An anchor works only in its own file, and only below the place where it is set."
        return RefusalError(place, message, help, fix=fix)


def check_depth(depth: int, place: Node, limit: int = limits.NESTING) -> None:
    if depth > limit:
        message = f"Lists and blocks are nested over {limit} deep here, so the file was not read."
        raise RefusalError(place, message, rule="limit-exceeded")


def _children(node: Node) -> list[Node]:
    if isinstance(node, Map):
        return [part for pair in node.pairs for part in pair]
    return node.items if isinstance(node, Seq) else []


def _merge_after(pairs: Pairs, place: int, brought: Pairs) -> int:
    """Insert pairs after the index `place`, and return the index of the last of them.

    Unlike in standard YAML, a merged key overrides the same key if that stands before `place`.
    """
    keys = [key.text for key, _ in pairs]
    boundary = place
    for pair in brought:
        text = pair[0].text
        if text in keys:
            index = keys.index(text)
            if place < 0:
                place = index
                continue
            existing = pairs.pop(index)
            del keys[index]
            place -= index <= place
            pair = pair if index < boundary else existing
        place += 1
        pairs.insert(place, pair)
        keys.insert(place, text)
    return place

"""Carry an edit of some keys of one definition over to the merged entries, in place."""

from auditor.live.watching import KEYS, WHOLE, Input, Notes, watch_block
from auditor.ruleset.merge import merge_layers
from auditor.ruleset.merged import Ruleset
from auditor.ruleset.sections import VERBS, id_keys
from auditor.ruleset.shapes import entry_shapes
from auditor.syntax.document import Document
from auditor.syntax.nodes import Map
from auditor.syntax.splicing import Splice


def patch_entries(ruleset: Ruleset, document: Document, done: Splice, notes: Notes) -> set[Input] | None:
    """What has changed. None if the edit may bear on which entries there are: then the load must be replayed."""
    block = done.parent
    section = next((name for name, definitions in ruleset.loaded.items() if block in definitions), None)
    if (
        section is None
        or not isinstance(block, Map)
        or not done.keys.isdisjoint((*id_keys(section), *VERBS, "refNode"))
    ):
        return None
    if done.moved and any(problem.node.source is document.source for problem in ruleset.problems):
        return None  # their fixes have line numbers
    entries = [entry for entry in ruleset.entries(section).values() if block in entry.layers]
    heirs = {layer for entry in entries for layer in entry.layers if layer.by_key.get("refNode") is block}
    if sum(anchor.uses for anchor in document.anchors if anchor.node is block) != len(heirs):
        return None  # an alias brings it to some other place
    changed = _rewatched(block, section, done.old_keys, done.keys, notes)
    for entry in entries:
        merged, old = merge_layers(entry.layers, entry_shapes()[section]), entry.merged
        if (merged is entry.layers[0]) != (old is entry.layers[0]):
            return None
        if old is not block:
            old_keys = [key.text for key, _ in old.pairs]
            kept = {pair[0].text: pair for pair in old.pairs if pair[0].text not in done.keys}
            old.set_pairs([kept.get(pair[0].text, pair) for pair in merged.pairs])
            changed |= _rewatched(old, section, old_keys, done.keys, notes)
    return changed


def _rewatched(block: Map, section: str, old_keys: list[str], keys: set[str], notes: Notes) -> set[Input]:
    changed: set[Input] = {(block, WHOLE), *((section, key) for key in keys)}
    if old_keys != [key.text for key, _ in block.pairs]:
        changed.add((block, KEYS))
    watch_block(block, section, notes)
    return changed

"""Load mods as the game does."""

from collections.abc import Sequence
from pathlib import Path

from auditor.files.layers import LayeredFiles
from auditor.files.storage import Storage
from auditor.progress import Progress, silent
from auditor.ruleset.layering import layered_files
from auditor.ruleset.merge import merge
from auditor.ruleset.merged import Ruleset
from auditor.ruleset.neighbours import Neighbours
from auditor.ruleset.sections import finish, new_section, replay
from auditor.ruleset.shapes import entry_shapes, shape_of
from auditor.ruleset.siblings import unnamed_need
from auditor.ruleset.stack import ANY_MOD, Needs, Stack, build_stack, wanted_master
from auditor.syntax.document import Document
from auditor.syntax.nodes import Map, Node, Scalar, Source, maps_of, pairs_of
from auditor.syntax.parse import Parser, place_of
from auditor.syntax.problems import Problem


def load_ruleset(
    paths: Sequence[Path],
    game: Path | None = None,
    mods_dirs: Sequence[Path] = (),
    user_dirs: Sequence[Path] = (),
    progress: Progress = silent,
    storage: Storage | None = None,
    earlier: Ruleset | None = None,
    own: Sequence[Path] = (),
    needs: Needs | None = None,
) -> Ruleset:
    """Files that are as they were in the `earlier` load are not parsed again."""
    storage, needs = storage or Storage(), needs or {}
    neighbours = Neighbours(paths, own, game, mods_dirs, user_dirs, storage)
    parser = Parser(earlier.parser if earlier else None)
    ruleset = _load(build_stack(paths, neighbours, needs, storage), parser, game, user_dirs, progress)
    submods = [mod for mod in ruleset.mods if mod.audited and not mod.is_master and not {mod.id, ANY_MOD} & {*needs}]
    unnamed = [
        need for mod in submods if not ruleset.has_unknown_gap and (need := unnamed_need(ruleset, mod, neighbours))
    ]
    if not unnamed:
        return ruleset
    # Without its sibling all that is said of a mod would be about that. One finding says it, and the rest is true.
    guessed = {need.mod: [sibling.id for sibling in need.siblings] for need in unnamed}
    stack = build_stack(paths, neighbours, {**needs, **guessed}, storage)
    stack.unnamed = unnamed
    return _load(stack, parser, game, user_dirs, progress)


def _load(stack: Stack, parser: Parser, game: Path | None, user_dirs: Sequence[Path], progress: Progress) -> Ruleset:
    files = [(mod, name) for mod in stack.mods for name in mod.files.rulesets()]
    documents = []
    for mod, name in files:
        documents.append(parser.document(mod.file(name)))
        progress("Loading", len(documents), len(files))
    return merged_ruleset(stack, layered_files(stack.mods, game, user_dirs), parser, documents, game)


def merged_ruleset(
    stack: Stack, layers: LayeredFiles, parser: Parser, documents: list[Document], game: Path | None
) -> Ruleset:
    """From files that are parsed already."""
    ruleset = Ruleset(stack, layers, parser, documents, _settings(documents), game, _missing_master(stack))
    for document in (*filter(None, (mod.metadata for mod in stack.mods)), *documents):
        ruleset.problems += document.problems
    for mod in stack.mods:
        for place in (place_of(mod.file(name)) for name in mod.files.links_outside()):
            message = f"`{place.source.name}` is a link to a folder outside the mod, so nothing in it was checked."
            ruleset.problems.append(Problem(place, message, rule="link-outside-mod"))
    _replay_sections(ruleset)
    return ruleset


def _missing_master(stack: Stack) -> str | None:
    if stack.orphan:
        return wanted_master(stack.orphan, ())
    if stack.absent:
        return stack.absent[0][1]
    # Nobody can tell which master a broken `metadata.yml` asks for.
    is_broken = any(mod.metadata and mod.metadata.broken for mod in stack.mods)
    return "unknown" if is_broken or any(not need.siblings for need in stack.unnamed) else None


def _replay_sections(ruleset: Ruleset) -> None:
    roots = [document.root for document in ruleset.documents if isinstance(document.root, Map)]
    for name in entry_shapes():
        section = new_section(name, ruleset.might_mention)
        for node in roots:
            if name in node.by_key:
                replay(section, node.by_key[name])
        ruleset.sections[name] = finish(section)
        ruleset.loaded[name] = section.loaded
        ruleset.deleted |= {(name, entry_id): node for entry_id, node in section.deleted.items()}
        ruleset.idle_deletions[name] = section.idle_deletions
        ruleset.problems += section.problems


def _settings(documents: list[Document]) -> Map:
    shapes = shape_of("ruleset.json").properties
    keys: dict[str, Scalar] = {}
    written: dict[str, list[Node]] = {}
    for document in documents:
        seen = set(entry_shapes())
        for key, value in pairs_of(document.root):
            if key.text in shapes and key.text not in seen:
                seen.add(key.text)
                # `constants` may still be written as a list of blocks, which the game reads in turn.
                listed = key.text == "constants" and not isinstance(value, Map)
                for part in maps_of(value) if listed else [value]:
                    keys[key.text] = key
                    written.setdefault(key.text, []).append(part)
    return Map(Source("", "", "", ""), 1, 1, [(key, merge(written[name], shapes[name])) for name, key in keys.items()])

"""The texts that the player sees, from the language files and `extraStrings`."""

from collections.abc import Iterator

from auditor.ruleset.merged import Ruleset
from auditor.syntax.document import Document
from auditor.syntax.nodes import Map, Node, Scalar, pairs_of

ENGLISH = "en-US"
_FOLDERS = ("Language", "Language/Android", "Language/OXCE", "Language/Technical")


def strings(ruleset: Ruleset, language: str = ENGLISH) -> dict[str, str]:
    """Each text by its id; English stands in where the language has none."""
    languages = list(dict.fromkeys((ENGLISH, language)))
    order = {mod.id: place for place, mod in enumerate(ruleset.mods)}
    documents = [document for name in languages for document in language_documents(ruleset, name)]
    texts: dict[str, str] = {}
    for document in sorted(documents, key=lambda document: order.get(document.source.mod, -1)):
        texts.update((key, text) for key, text in _texts(language_block(document.root)) if text)
    for name in languages:
        extra = ruleset.entries("extraStrings").get(name)
        for layer in extra.layers if extra else ():
            texts.update(_texts(layer.get("strings")))
    return texts


def language_documents(ruleset: Ruleset, language: str) -> list[Document]:
    if language not in ruleset.languages:
        ruleset.languages[language] = [
            ruleset.parser.document(file)
            for layer in ruleset.files.layers
            if not layer.is_original
            for folder in _FOLDERS
            if (file := layer.find(f"{folder}/{language}.yml"))
        ]
    return ruleset.languages[language]


def language_block(root: Node | None) -> Node | None:
    """The texts usually stand under one key that names the language."""
    pairs = pairs_of(root)
    return pairs[0][1] if pairs and isinstance(pairs[0][1], Map) else root


def _texts(block: Node | None) -> Iterator[tuple[str, str]]:
    for key, value in pairs_of(block):
        if isinstance(value, Scalar):
            yield key.text, value.text
        for plural, text in pairs_of(value):
            if isinstance(text, Scalar):
                yield f"{key.text}_{plural.text}", text.text

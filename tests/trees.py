"""Nodes as plain data, for comparing."""

from auditor.syntax.nodes import Map, Scalar, Seq
from auditor.syntax.parse import parse


def parsed(text):
    return parse(text if isinstance(text, bytes) else text.encode(), "a.rul", "a.rul", "example")


def plain(node):
    if isinstance(node, Map):
        return {key.text: plain(node.by_key[key.text]) for key, _ in node.pairs}
    if isinstance(node, Seq):
        return [plain(item) for item in node.items]
    return node.text if isinstance(node, Scalar) else None

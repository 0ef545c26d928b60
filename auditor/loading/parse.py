"""From the bytes of a file to its nodes."""

from typing import Any

from _ruamel_yaml import CParser
from ruamel.yaml import events
from ruamel.yaml.error import YAMLError

from auditor.errors import AuditError
from auditor.loading.document import Document
from auditor.loading.files import ModFiles
from auditor.loading.nodes import Map, Node, Scalar, Seq, Source
from auditor.loading.problems import Problem


def parse_file(files: ModFiles, name: str, mod: str) -> Document:
    """Read and parse one file of a mod. A file that cannot be read gives a broken document, not an exception."""
    try:
        data = files.read(name)
    except AuditError as error:
        place = files.place(name, mod)
        return Document(place.source, None, broken=True, problems=[Problem("yaml-syntax", place, str(error))])
    return parse(data, files.display(name), name, mod)


def parse(data: bytes, path: str, name: str, mod: str) -> Document:
    source = Source(path, name, mod, data.decode("utf-8-sig", "replace"))
    document = Document(source, None)
    anchors: dict[str, Node] = {}
    stack: list[tuple[Any, list[Node]]] = []
    items: list[Node] = []
    try:
        for event in iter(CParser(source.text.encode()).get_event, None):
            kind = type(event)
            node: Node
            if kind is events.ScalarEvent:
                mark = event.start_mark
                node = Scalar(source, mark.line + 1, mark.column + 1, event.value, event.style or "", event.tag or "")
            elif kind is events.MappingStartEvent or kind is events.SequenceStartEvent:
                stack.append((event, items))
                items = []
                continue
            elif kind is events.MappingEndEvent or kind is events.SequenceEndEvent:
                children = items
                event, items = stack.pop()
                mark = event.start_mark
                if kind is events.SequenceEndEvent:
                    node = Seq(source, mark.line + 1, mark.column + 1, children, event.tag or "")
                else:
                    pairs = [
                        (k, v) for k, v in zip(children[::2], children[1::2], strict=True) if isinstance(k, Scalar)
                    ]
                    merged = [p for k, v in pairs if k.text == "<<" and isinstance(v, Map) for p in v.pairs]
                    own = {k.text for k, _ in pairs} if merged else set()
                    pairs = [p for p in merged if p[0].text not in own] + [p for p in pairs if p[0].text != "<<"]
                    node = Map(source, mark.line + 1, mark.column + 1, pairs, event.tag or "")
            elif kind is events.AliasEvent:
                items.append(anchors[event.anchor])
                document.aliased.add(items[-1])
                continue
            else:
                continue
            if event.anchor:
                anchors[event.anchor] = node
                document.anchored.add(node)
            items.append(node)
    except (YAMLError, KeyError) as error:
        document.broken = True
        document.problems.append(Problem("yaml-syntax", Node(source, 1, 1), str(error)))
        return document
    document.root = items[0] if items else None
    return document

"""One mod, as its `metadata.yml` describes it."""

from dataclasses import dataclass

from auditor.files.mod_files import METADATA, File, ModFiles
from auditor.syntax.document import Document
from auditor.syntax.nodes import Map, Node
from auditor.syntax.parse import parse_file
from auditor.syntax.scalars import as_bool, as_int, as_text

DEFAULT_MASTER = "xcom1"


@dataclass(eq=False)
class Mod:
    id: str
    name: str
    version: str
    is_master: bool
    master: str | None  # None for a base game; `*` for a mod that goes with any master
    reserved_space: int
    files: ModFiles
    metadata: Document | None  # None if the file is missing
    audited: bool = False  # named by the user, not merely loaded as a master

    @property
    def path(self) -> str:
        return self.files.path

    def file(self, name: str) -> File:
        return File(self.files, name, self.id)

    def setting(self, key: str) -> Node | None:
        return _setting(self.metadata, key)


def _setting(metadata: Document | None, key: str) -> Node | None:
    return metadata.root.get(key) if metadata and isinstance(metadata.root, Map) else None


def read_mod(files: ModFiles) -> Mod:
    name = files.find(METADATA)
    metadata = parse_file(File(files, name, files.folder_name)) if name else None
    mod_id = as_text(_setting(metadata, "id")) or files.folder_name
    if metadata:
        metadata.source.mod = mod_id
    is_master = bool(as_bool(_setting(metadata, "isMaster")))
    master = as_text(_setting(metadata, "master"))
    if master is None:
        master = None if is_master else DEFAULT_MASTER
    elif master in ("", "*"):
        master = None if is_master else "*"
    return Mod(
        id=mod_id,
        name=as_text(_setting(metadata, "name")) or files.folder_name,
        version=as_text(_setting(metadata, "version")) or "1.0",
        is_master=is_master,
        master=master,
        reserved_space=min(100, max(1, as_int(_setting(metadata, "reservedSpace")) or 1)),
        files=files,
        metadata=metadata,
    )

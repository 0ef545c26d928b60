"""Writing the files. Whatever is there already stays as it is."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from auditor.config.config import CONFIG_NAME
from auditor.config.config_file import find_config
from auditor.config.own_files import own_file, top_of
from auditor.errors import AuditError
from auditor.files.git import repository_of
from auditor.files.storage import Storage
from auditor.queries.project import locate
from auditor.resources import data_folder
from auditor.ruleset.neighbours import Neighbours
from auditor.ruleset.repository import find_mods
from auditor.ruleset.stack import Stack, build_stack
from auditor.scaffold.addresses import action_address, own_address
from auditor.scaffold.masters import Master, masters_to_fetch
from auditor.scaffold.texts import EDITOR_SETTINGS, SCHEMAS_FOLDER, config_text
from auditor.scaffold.workflow import UNKNOWN_ACTION, UNKNOWN_MASTER, workflow_text
from auditor.writing import create


@dataclass
class InitResult:
    written: list[Path] = field(default_factory=list)
    left: list[Path] = field(default_factory=list)  # they were there already
    to_do: list[str] = field(default_factory=list)  # what only the user can finish
    failures: list[str] = field(default_factory=list)


def write_scaffold(
    folder: Path, game: Path | None, mods_dirs: Sequence[Path], action: str | None, masters: Sequence[str]
) -> InitResult:
    """Everything is worked out before the first file is written, so that a mistake in an option writes nothing."""
    folder, top = folder.resolve(), top_of(folder)
    mods = find_mods(folder)
    if not mods:
        raise AuditError(f"There is no mod in {folder.as_posix()}: no folder in it has a metadata.yml.")
    needed = masters_to_fetch([_stack_of(mod, mods, game, mods_dirs) for mod in mods], top, masters)
    action = action_address(action) if action else own_address()
    workflow = workflow_text(top, folder, needed, action)
    result = InitResult()
    _add_config(result, folder, mods, mods_dirs)
    if path := _add_workflow(result, top, workflow):
        result.to_do += _gaps(path.name, needed, action)
    _add_editor_settings(result, top)
    if repository_of(folder) is None:
        result.to_do.append("This folder is no git repository yet. The workflow runs once it is one, on GitHub.")
    return result


def _stack_of(mod: Path, own: Sequence[Path], game: Path | None, mods_dirs: Sequence[Path]) -> Stack:
    config, storage = find_config([mod]), Storage()
    places = locate([mod], game, mods_dirs, config)
    neighbours = Neighbours(places.mods, own, places.game, places.mods_dirs, places.user_dirs, storage)
    return build_stack(places.mods, neighbours, config.needs, storage)


def _add_config(result: InitResult, folder: Path, mods: Sequence[Path], mods_dirs: Sequence[Path]) -> None:
    """A new file must not hide one above it, and is of no use if each mod has its own."""
    in_force = [find_config([path]).folder / CONFIG_NAME for path in (folder, *mods)]
    result.left += [path for path in dict.fromkeys(in_force) if path.is_file()]
    if not all(path.is_file() for path in in_force[1:]):
        text = config_text([_path_from(folder, each.resolve()) for each in mods_dirs])
        _add(result, folder, CONFIG_NAME, text.encode("utf-8", "replace"))


def _path_from(folder: Path, target: Path) -> str:
    return Path(os.path.relpath(target, folder) if target.drive == folder.drive else target).as_posix()


def _add_workflow(result: InitResult, top: Path, text: str) -> Path | None:
    for path in sorted(top.glob(".github/workflows/*.y*ml")):
        if path.is_file() and b"oxce-audit" in path.read_bytes():
            result.left.append(path)
            return None
    return _add(result, top, ".github/workflows/oxce-audit.yml", text.encode())


def _gaps(workflow: str, masters: Sequence[Master], action: str | None) -> list[str]:
    """What the workflow needs before it can run."""
    gaps = [] if action else [f"In {workflow}, replace {UNKNOWN_ACTION} with where oxce-auditor is on GitHub."]
    for master in masters:
        if not master.repository:
            gaps.append(f"In {workflow}, replace {UNKNOWN_MASTER} with the repository of the master `{master.id}`.")
        if not master.is_at_hand:
            gaps.append(f"`{master.id}` was not found here. If it needs another mod, {workflow} must fetch that too.")
    return gaps


def _add_editor_settings(result: InitResult, top: Path) -> None:
    settings = top / ".vscode/settings.json"
    _add(result, top, ".vscode/settings.json", EDITOR_SETTINGS.encode())
    if settings in result.left and not (settings.is_file() and b"ruleset.json" in settings.read_bytes()):
        result.to_do.append(f"For the editor's schemas, add these to .vscode/settings.json:\n{EDITOR_SETTINGS}")
    schemas = InitResult(failures=result.failures)  # they are told of as one folder
    for path in sorted(data_folder("schemas").glob("*.json")):
        if _add(schemas, top, f"{SCHEMAS_FOLDER}/{path.name}", path.read_bytes()) is None and not schemas.left:
            return
    (result.written if schemas.written else result.left).append(top / SCHEMAS_FOLDER)


def _add(result: InitResult, folder: Path, name: str, data: bytes) -> Path | None:
    """The path if the file is new."""
    path = folder / name
    if os.path.lexists(path):
        result.left.append(path)
        return None
    try:
        create(own_file(path, folder), data)
    except AuditError as error:
        result.failures.append(str(error))
        return None
    result.written.append(path)
    return path

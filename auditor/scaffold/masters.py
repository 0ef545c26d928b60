"""The masters that a workflow has to fetch: those that neither the repository nor the game has."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

from auditor.errors import AuditError
from auditor.files.git import repository_of
from auditor.ruleset.stack import Stack, wanted_master
from auditor.scaffold.addresses import origin_of, repository_name

_IN_THE_GAME = ("xcom1", "xcom2")


@dataclass(frozen=True)
class Master:
    id: str
    repository: str | None = None  # OWNER/NAME, if known
    inside: str = "."  # its folder in there
    is_at_hand: bool = True

    @property
    def checkout(self) -> PurePosixPath:
        """Named after the id, as a mod without an `id` goes by the name of its folder."""
        return PurePosixPath("masters", folder_for(self.id))


def folder_for(name: str) -> str:
    return re.sub(r"[^\w .+()-]|^\.", "_", name)


def masters_to_fetch(stacks: Sequence[Stack], top: Path, given: Sequence[str]) -> list[Master]:
    """Each of `given` is `OWNER/NAME`, with `ID=` before it unless only one master can be meant."""
    masters: dict[str, Master] = {}
    own = {*_IN_THE_GAME, *(mod.id for stack in stacks for mod in stack.mods if mod.audited)}
    for stack in stacks:
        for mod in stack.mods:
            if mod.id not in own and not (path := Path(mod.path).resolve()).is_relative_to(top):
                masters[mod.id] = _cloned(mod.id, path)
        if stack.orphan and (wanted := wanted_master(stack.orphan, ())) and wanted not in own:
            masters.setdefault(wanted, Master(wanted, is_at_hand=False))
    for text in given:
        name, _, address = text.rpartition("=")
        unknown = [each.id for each in masters.values() if not each.repository] or list(masters)
        if not name and len(unknown) != 1:
            needed = f"these are needed: {', '.join(masters)}" if masters else "none is needed"
            raise AuditError(f"Write --master ID={address} to say which master that is; {needed}.")
        # One that is not known here may be the master of a master that is not at hand.
        master = masters.get(name or unknown[0], Master(name, is_at_hand=False))
        masters[master.id] = replace(master, repository=repository_name(address))
    return list(masters.values())


def _cloned(name: str, path: Path) -> Master:
    clone = repository_of(path)
    if clone is None:
        return Master(name)
    return Master(name, origin_of(clone), path.relative_to(clone).as_posix())

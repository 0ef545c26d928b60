"""The campaign as JSON: the chains that lead to weapons and enemies, and what cannot be reached."""

from collections import Counter

from auditor import api
from auditor.campaign.wording import NOUNS
from auditor.output.report.balance_data import Json
from auditor.output.report.contents import Contents, from_mod
from auditor.queries.campaign import Step


def chains(contents: Contents) -> Json:
    """Chains share their beginnings, so each step is kept once, with the number of the one before it."""
    grid = contents.grid
    wanted = {
        "items": {item.id for attack in grid.attacks for item in (attack.weapon, attack.ammo)},
        "armors": {target.armor.id for target in grid.targets},
        "units": {target.unit.id for target in grid.targets if target.unit},
    }
    steps: list[Json] = []
    numbers: dict[tuple[int | None, Step], int] = {}
    ends = {}
    for entry in api.campaign(contents.project, sections=list(wanted)) if contents.roster.has_campaign else ():
        if entry.id in wanted[entry.section]:
            last = None
            for step in entry.via:
                if (last, step) not in numbers:
                    numbers[last, step] = len(steps)
                    steps.append(_step(contents, step) | {"after": last})
                last = numbers[last, step]
            reason = entry.blocked_by and entry.blocked_by.reason
            ends[f"{entry.section}/{entry.id}"] = {"last": last, "month": entry.month, "blocked": reason}
    return {"steps": steps, "ends": ends}


def unreachable(contents: Contents) -> list[Json]:
    """Each cause, with the entries that it keeps out of reach."""
    causes = []
    for lost in contents.unreachable:
        cause, counts = lost.cause, Counter(entry.section for entry in lost.entries)
        entries = [
            _entry(contents, entry.section, entry.id) | {"trail": [_step(contents, step) for step in blocker.trail]}
            for entry in lost.entries
            if (blocker := entry.blocked_by)
        ]
        about = {"kind": cause.kind, "reason": cause.reason, "isLock": lost.is_lock, "entries": entries}
        about |= {"place": _place(contents, cause.file, cause.line), "sections": dict(counts.most_common())}
        causes.append(_entry(contents, cause.section, cause.id) | about)
    return causes


def _entry(contents: Contents, section: str, name: str) -> Json:
    return {"section": section, "noun": NOUNS[section], "id": name, "name": contents.names.of(section, name)}


def _step(contents: Contents, step: Step) -> Json:
    how = {"how": step.how, "also": step.also_needs, "place": _place(contents, step.file, step.line)}
    return _entry(contents, step.section, step.id) | how


def _place(contents: Contents, file: str | None, line: int | None) -> str | None:
    return file and f"{from_mod(file, contents.project.ruleset.mods)}:{line}"

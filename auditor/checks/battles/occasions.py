"""What the rules on battles share: which battles they judge, and how they say when the game crashes."""

from auditor.battles.maps import Battlefield
from auditor.battles.missions import Kind
from auditor.battles.stages import Battle
from auditor.lint.audit import Audit, fact
from auditor.ruleset.merged import Entry

_MOMENTS = {
    Kind.UFO: "when troops land at the UFO",
    Kind.SITE: "when troops land at the site",
    Kind.ALIEN_BASE: "when troops land at the alien base",
    Kind.BASE_DEFENSE: "when a base is attacked",
    Kind.FINAL: "when the final mission starts",
    Kind.NEW_BATTLE: "when the battle starts",
}


def moment(battle: Battle) -> str:
    """When its map is built, to follow "the game crashes"."""
    return f"when `{battle.previous.deployment.id}` is won" if battle.previous else _MOMENTS[battle.kind]


@fact
def battles_by_enemies(audit: Audit) -> dict[Entry, list[Battle]]:
    """The battles of the campaign in which each deployment's squads are placed."""
    found: dict[Entry, list[Battle]] = {}
    for battle in audit.battles.fought:
        found.setdefault(battle.enemies, []).append(battle)
    return found


@fact
def fields_by_script(audit: Audit) -> dict[Entry, list[Battlefield]]:
    """Where each map script runs, also in the deployments that no campaign leads to yet."""
    found: dict[Entry, list[Battlefield]] = {}
    for field in (*audit.battles.battlefields, *audit.battles.maps.battlefields(audit.battles.spare)):
        found.setdefault(field.script, []).append(field)
    return found


def met_on(field: Battlefield) -> tuple[Entry, ...]:
    """What the game must meet to build this battlefield, for `Problem.when_met`."""
    deployments = {battle.deployment for battle in field.battles}
    is_spare = field.battles[0].kind is Kind.NEW_BATTLE
    return (field.battles[0].deployment,) if len(deployments) == 1 or is_spare else (field.terrain.entry,)


def base_defense(audit: Audit) -> Battle | None:
    """A player can also preview it from the base, so it counts even if no mission attacks."""
    battles = (*audit.battles.fought, *audit.battles.spare)
    return next((each for each in battles if each.kind is Kind.BASE_DEFENSE and not each.previous), None)

"""A battle that the game cannot set up, for lack of a deployment, of enemies, or of a race."""

from collections.abc import Iterator
from fractions import Fraction
from math import prod

from auditor.battles.battles import underwater_id
from auditor.battles.missions import UNDERWATER, Kind, Target
from auditor.battles.squads import DIFFICULTIES, Squad, terrain_civilians
from auditor.battles.stages import Battle, own_races
from auditor.checks.battles.occasions import battles_by_enemies, moment
from auditor.lint.audit import Audit
from auditor.lint.places import key_or_name
from auditor.lint.registry import rule
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import flag, integer, lacks, sure_integer, whole_entries
from auditor.syntax.nodes import Scalar
from auditor.syntax.problems import OtherPlaces, Problem, reported, unset
from auditor.words import listed

# A deployment under these keys changes parts of another, or is shown without enemies, so it needs no `data`.
_PARTIAL_USES = ("craftCustomDeploy", "missionCustomDeploy", "baseCustomDeploy", "baseCustomMission", "customPreview")
_DEFAULT_PREVIEW = "STR_CRAFT_DEPLOYMENT_PREVIEW"
_LANDING_KEYS = ("unmanned", "huntBehavior", "damageMax")
_RAREST_WORTH_TELLING = Fraction(1, 1000)


@rule("ufo-without-deployment")
def ufo_without_deployment(audit: Audit) -> Iterator[Problem]:
    ruleset = audit.ruleset
    landed = {target.deployment: target for start in audit.battles.starts for target in start.targets}
    defined = ruleset.entries("alienDeployments")
    lacking = [
        (target, target.ufo)
        for name, target in landed.items()
        if target.kind is Kind.UFO and target.ufo and name not in defined and not ruleset.might_mention(name)
        if not target.ufo.get("scripts", "detectUfoFromBase")  # it may never be seen
    ]
    for target, ufo in lacking:
        if target.deployment == ufo.id:
            message = (
                f"`{ufo.id}` can land or crash, but no deployment has its id. The game crashes when troops land there."
            )
            related: OtherPlaces = ((target.cause, "it is sent here"),)
            if deleted := ruleset.deleted.get(("alienDeployments", ufo.id)):
                related = ((deleted, "the deployment is deleted here"), *related)
            related += tuple((key, "this lets it come down") for key in map(ufo.key, _LANDING_KEYS) if key)
            yield Problem(ufo.names[0], message, ufo, related=related)
    if wet := [(target, ufo) for target, ufo in lacking if target.deployment != ufo.id]:
        yield _without_underwater_deployments(wet)


def _without_underwater_deployments(wet: list[tuple[Target, Entry]]) -> Problem:
    texture = wet[0][0].textures[0]
    names = listed(ufo.id for _, ufo in wet)
    message = (
        f"Texture {texture.id} has `fakeUnderwater`, so each UFO that comes down on it needs a deployment with "
        f"`{UNDERWATER}` added to its id. The game crashes when troops land at {names} there."
    )
    related = tuple((ufo.names[-1], f"there is no `{target.deployment}`") for target, ufo in wet)
    help_line = "Add those deployments, or give the UFOs `splashdownSurvivalChance: 0` and no `fakeWaterLandingChance`."
    return Problem(texture.keys["fakeUnderwater"], message, help=help_line, related=related, when_met=())


@rule("deployment-without-enemies", rests_on=unset("data", "lowQty", "highQty") + reported("incomplete-squad"))
def deployment_without_enemies(audit: Audit) -> Iterator[Problem]:
    fought = battles_by_enemies(audit)
    for deployment in whole_entries(audit.ruleset, "alienDeployments"):
        if not lacks(deployment, "data"):
            yield from _too_few(audit, deployment, fought[deployment][0]) if deployment in fought else ()
        elif deployment in fought or _is_meant_for_battle(audit, deployment):
            when = moment(fought[deployment][0]) if deployment in fought else "when its battle starts"
            message = f"`{deployment.id}` has no `data`, so there are no enemies. The game crashes {when}."
            related = tuple((battle.cause, "it is used here") for battle in fought.get(deployment, [])[:1])
            yield Problem(key_or_name(deployment, "data"), message, deployment, related=related)


def _is_meant_for_battle(audit: Audit, deployment: Entry) -> bool:
    """For one that no campaign leads to yet: something names it for a battle, or nothing does and it has a map."""
    if not audit.ruleset.complete or _may_borrow_enemies(audit, deployment):
        return False
    if deployment.id not in audit.names_in_use:
        return deployment.id != _DEFAULT_PREVIEW and not lacks(deployment, "terrains")
    return any(
        use.shape.schema["x-refers-to"] in ("alienDeployments", ["ufos", "alienDeployments"])
        for use in audit.references
        if isinstance(use.node, Scalar) and use.node.text == deployment.id and use.key not in _PARTIAL_USES
    )


def _may_borrow_enemies(audit: Audit, deployment: Entry) -> bool:
    """A UFO, or the race in an alien base, can bring its own `data`."""
    if deployment.id in audit.ruleset.entries("ufos") or deployment in audit.battles.deployments:
        return True
    races = audit.ruleset.entries("alienRaces").values()
    return flag(deployment, "alienBase") and any(race.get("baseCustomDeploy") for race in races)


def _too_few(audit: Audit, deployment: Entry, battle: Battle) -> Iterator[Problem]:
    squads = [squad for squad in audit.battles.squads(deployment) if not squad.wave]
    if not squads or any(min(squad.low, squad.high) > 0 for squad in squads):
        return
    if any(sure_integer(squad.node, key) is None for squad in squads for key in ("lowQty", "highQty")):
        return
    is_demigod = flag(audit.ruleset.settings, "difficultyDemigod")
    chances = [
        prod(_chance_of_nobody(squad, level, is_demigod) for squad in squads) for level in range(len(DIFFICULTIES))
    ]
    if (chance := max(chances)) >= _RAREST_WORTH_TELLING:
        how_often = "every battle" if chance == 1 else f"1 battle in {round(1 / chance)}"
        message = (
            f"On {DIFFICULTIES[chances.index(chance)]}, the squads of `{deployment.id}` come to no unit at all in "
            f"{how_often}. The game then crashes {moment(battle)}."
        )
        help_line = "Give one squad a `lowQty` and a `highQty` of at least 1."
        yield Problem(key_or_name(deployment, "data"), message, deployment, help=help_line)


def _chance_of_nobody(squad: Squad, difficulty: int, is_demigod: bool) -> Fraction:
    """Each of `dQty` and `extraQty` adds anything from 0 up, or on Demigod its whole value."""
    if squad.most(difficulty) <= 0:
        return Fraction(1)
    if is_demigod or squad.fewest(difficulty) != 0:
        return Fraction(0)
    return Fraction(1, prod(max(integer(squad.node, key), 0) + 1 for key in ("dQty", "extraQty")))


@rule("battle-without-race", rests_on=unset("race", "randomRace"))
def battle_without_race(audit: Audit) -> Iterator[Problem]:
    for battle in audit.battles.fought:
        deployment = battle.deployment
        if not (deployment.whole and battle.enemies.whole):
            continue
        is_given_none = battle.kind is Kind.FINAL or (battle.previous and battle.kind in (Kind.UFO, Kind.BASE_DEFENSE))
        if is_given_none and not own_races(deployment) and not own_races(battle.enemies):
            why = "only a site or an alien base hands its race on" if battle.previous else "no mission brings one"
            message = f"`{deployment.id}` has no `race` or `randomRace`, and {why}. The game crashes {moment(battle)}."
            yield Problem(deployment.names[-1], message, deployment, related=((battle.cause, "it is used here"),))
        if audit.battles.depths(battle)[1]:
            yield from _races_that_cannot_dive(audit, battle)


def _races_that_cannot_dive(audit: Audit, battle: Battle) -> Iterator[Problem]:
    deployment = battle.deployment
    for race, arrival in battle.races.items():
        name = underwater_id(race)
        if name not in audit.ruleset.entries("alienRaces") and not audit.ruleset.might_mention(name):
            message = (
                f"`{race.id}` can be met under water in `{deployment.id}`, where the game looks for the race `{name}`. "
                f"There is none, so it crashes {moment(battle)}."
            )
            depths = (entry.get("depth") for entry in (deployment, *audit.battles.maps.terrains(battle)))
            deep = next(filter(None, depths))
            yield Problem(
                arrival.name,
                message,
                help=f"Add the race `{name}`, or keep `{race.id}` out of battles under water.",
                related=((deep, "the battle gets its depth here"), (battle.cause, "the battle is led to here")),
                cause=f"there is no race `{name}`",
                when_met=(deployment, *arrival.via),
            )


@rule("terrain-without-civilians", rests_on=unset("civilianTypes"))
def terrain_without_civilians(audit: Audit) -> Iterator[Problem]:
    units = audit.ruleset.entries("units")
    crowded = {
        battle.deployment: battle for battle in audit.battles.fought if integer(battle.deployment, "civilians") > 0
    }
    for deployment, battle in crowded.items():
        for terrain, use in audit.battles.maps.terrains(battle).items():
            names = terrain_civilians(terrain)
            gone = [name for name in names if name not in units and not audit.ruleset.might_mention(name)]
            if not names:
                lack = "has an empty `civilianTypes`"
            elif gone and not terrain.get("civilianTypes"):  # a name that is written out is a dangling reference
                lack = f"has no `civilianTypes`, and its default, `{gone[0]}`, is no unit"
            else:
                continue
            message = (
                f"`{deployment.id}` places civilians, but `{terrain.id}` {lack}. The game crashes {moment(battle)}."
            )
            deleted = gone and audit.ruleset.deleted.get(("units", gone[0]))
            related = ((deployment.place("civilians"), "they are asked for here"), (use, "the terrain is used here"))
            yield Problem(
                key_or_name(terrain, "civilianTypes"),
                message,
                terrain,
                related=((deleted, "the unit is deleted here"), *related) if deleted else related,
                cause=f"`{gone[0]}` is no unit" if gone else None,
                when_met=(deployment,),
            )

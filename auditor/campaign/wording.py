"""Facts and causes in words, for the rules and for the `campaign` command."""

from auditor.campaign import graph
from auditor.campaign.blocking import Blocking, Cause, Kind, Link
from auditor.campaign.graph import Fact, section_of
from auditor.campaign.loot import CORPSE
from auditor.campaign.reading import under
from auditor.campaign.research import GIFT_KEYS
from auditor.campaign.search import Arrivals
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.reading import flag, integer
from auditor.syntax.nodes import Node, Scalar, pairs_of

NOUNS = {
    "research": "topic",
    "items": "item",
    "armors": "armor",
    "units": "unit",
    "manufacture": "project",
    "manufactureShortcut": "project",
    "facilities": "facility",
    "crafts": "craft",
    "craftWeapons": "craft weapon",
    "soldiers": "soldier type",
    "soldierTransformation": "transformation",
    "soldierBonuses": "soldier bonus",
    "commendations": "medal",
    "skills": "skill",
    "ufopaedia": "article",
    "alienMissions": "mission",
    "ufos": "UFO",
    "ufoTrajectories": "trajectory",
    "alienDeployments": "deployment",
    "alienRaces": "race",
    "missionScripts": "mission script",
    "adhocScripts": "mission script",
    "arcScripts": "arc script",
    "eventScripts": "event script",
    "events": "event",
    "weaponSets": "weapon set",
    "terrains": "terrain",
    "mapScripts": "map script",
    "startingConditions": "starting condition",
    "enviroEffects": "environment",
    "regions": "region",
    "countries": "country",
    graph.FUNCTION: "base function",
    graph.PRISON: "prison type",
    graph.COUNTER: "counter",
    graph.RUNS: "counter",
    graph.TAG: "tag",
}

# The kinds of fact that are a step in the life of an entry, which their first name is the id of.
_ABOUT = {
    graph.UNLOCKED: "research",
    graph.FREE_TOPICS: "research",
    graph.GIFTS: "research",
    graph.FLIGHT: "alienMissions",
    graph.SHOT_DOWN: "alienRaces",
    graph.HELD: "alienDeployments",
    graph.FIGHT: "alienDeployments",
    graph.ARMED: "alienDeployments",
    graph.ADMITTED: "startingConditions",
}

_LONGEST_CIRCLE = 8
_NEVER = {
    **dict.fromkeys(("missionScripts", "adhocScripts", "arcScripts", "eventScripts"), "never runs"),
    "events": "is always called off",
    "units": "is never taken alive",
    "armors": "leaves nothing to recover",
    "alienMissions": "leads nowhere",
}
_NO_SOURCE = {
    "research": "{} is `repeatable`, so it never counts as researched",
    "crafts": "{} cannot be bought or made, and no event or starting base has it",
    "soldiers": "{} cannot be hired, and nothing else gives it",
    "events": "nothing starts {}",
    "alienMissions": "no script, alien base or retaliation starts {}",
    "alienDeployments": "no mission leads to {}",
    "ufos": "no mission sends {}, and no map has it",
    "alienRaces": "no mission or deployment picks {}",
    "units": "no battle has {}",
    "armors": "nobody wears {}",
    "soldierBonuses": "no medal or transformation grants {}",
    graph.UNLOCKED: "{} has `requires`, so the laboratory never lists it, and no topic `unlocks` it",
    graph.GIFTS: "{} is never finished in the laboratory or by an event, so the game hands out nothing for it",
    graph.FUNCTION: "no facility, country or region provides {}",
    graph.PRISON: "no facility holds captives of {}",
    graph.COUNTER: "no topic, site or battle raises {}",
    graph.RUNS: "no mission script has {} as its `varName`",
    graph.TAG: "no event calls {}",
    graph.VICTORY[0]: "no battle, topic or event has a cutscene that wins the game",
}


def subject(fact: Fact) -> tuple[str, str] | None:
    """The section (or the like) and the id of what a fact is about; None for one that only joins others."""
    if fact[0] == graph.NEVER:
        return fact[2], fact[3]
    section = _ABOUT.get(fact[0]) or section_of(fact)
    return (section, fact[1]) if section in NOUNS else None


def entry_of(ruleset: Ruleset, fact: Fact) -> Entry | None:
    about = subject(fact)
    return ruleset.entries(about[0]).get(about[1]) if about else None


def phrase(fact: Fact) -> str:
    """As in "the topic `STR_LASERS`"."""
    section, name = subject(fact) or fact[:2]
    return f"the {NOUNS.get(section, section)} `{name}`"


def telling(links: list[Link]) -> list[Link]:
    """A trail without the steps that stay within one entry, or that only join others."""
    told: list[Link] = []
    for link in links:
        if told and not subject(link.fact):
            told[-1] = told[-1]._replace(need=link.need)
        else:
            told.append(link)
    return [link for link in told if subject(link.need) not in (None, subject(link.fact))]


def reason(blocking: Blocking, cause: Cause) -> str:
    """A clause."""
    ruleset, fact = blocking.ruleset, cause.fact
    match cause.kind:
        case Kind.CIRCLE:
            return _circle(cause.circle)
        case Kind.UNDEFINED:
            return f"{phrase(fact)} {'is deleted' if subject(fact) in ruleset.deleted else 'does not exist'}"
        case Kind.SELF_LOCKED:
            is_own_dependency = fact in under("research", ruleset.entries("research")[fact[1]], "dependencies")
            lock = "depends on itself" if is_own_dependency else "needs an item of its own id, which does not exist"
            return f"{phrase(fact)} {lock}, and nothing grants it"
        case Kind.SWITCHED_OFF | Kind.IMPOSSIBLE:
            return f"{phrase(fact)} {_NEVER.get(fact[2], 'is ruled out')}, as {fact[1]}"
    if fact[0] == "items":
        return why_no_item(ruleset.entries("items")[fact[1]], blocking.reached)[1]
    return no_source(fact)


def no_source(fact: Fact) -> str:
    return _NO_SOURCE.get(section_of(fact), "nothing uses {}").format(phrase(fact))


def gift_key(topic: Entry) -> Scalar | None:
    """The first key by which a topic hands something out."""
    return next((topic.key(key) for key in GIFT_KEYS if under("gift", topic, key)), None)


def place(blocking: Blocking, cause: Cause) -> Node | None:
    """The text that is the cause. Where that is the absence of something, the first text that asks for it."""
    fact = cause.fact
    if cause.circle:
        return cause.circle[0].node
    if cause.kind is Kind.SELF_LOCKED:
        return blocking.self_locks[fact]
    entry = entry_of(blocking.ruleset, fact)
    if entry is None or fact[0] in (graph.NEVER, graph.UNLOCKED):
        return next((blocking.unmet[way][fact] for way in blocking.waiting.get(fact, ())), None)
    if fact[0] == "items":
        return why_no_item(entry, blocking.reached)[0]
    return (gift_key(entry) if fact[0] == graph.GIFTS else entry.key("repeatable")) or entry.names[-1]


def why_no_item(item: Entry, reached: Arrivals) -> tuple[Node, str]:
    name = phrase(("items", item.id))
    if any((graph.on(side, "items"), item.id) in reached for side in graph.FACTIONS):
        for key, is_so, what in (
            ("recover", not flag(item, "recover", True), "has `recover: false`"),
            ("fixedWeapon", flag(item, "fixedWeapon"), "is a `fixedWeapon`"),
            ("recoveryTransformations", bool(pairs_of(item.get("recoveryTransformations"))), "turns into other items"),
            ("recoverCorpse", not flag(item, "recoverCorpse", True), "has `recoverCorpse: false`"),
            ("battleType", integer(item, "battleType") == CORPSE, "is a corpse that no armor has as its `corpseGeo`"),
        ):
            if is_so:
                return item.key(key) or item.names[-1], f"{name} is found in battle, but {what}"
    if flag(item, "liveAlien"):
        return item.names[-1], f"no unit that can be taken alive is recovered as {name}"
    return item.names[-1], f"{name} cannot be bought, made or found"


def _circle(links: list[Link]) -> str:
    names = list(dict.fromkeys(phrase(link.fact) for link in links if subject(link.fact)))
    if len(names) > _LONGEST_CIRCLE:
        names[_LONGEST_CIRCLE - 1 :] = [f"{len(names) - _LONGEST_CIRCLE + 1} more in a row"]
    if len(names) < 2:
        return f"{names[0] if names else 'it'} waits for itself"
    return f"{names[0]} waits for {', which waits for '.join(names[1:])}, which waits for {names[0]}"

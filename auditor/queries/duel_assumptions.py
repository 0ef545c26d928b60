"""What a duel takes for granted, in words."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from auditor.model.actions import Mode
from auditor.model.handling import is_arcing
from auditor.settings import DIFFICULTIES
from auditor.words import counted

if TYPE_CHECKING:
    from auditor.damage.duel.pace import Pace
    from auditor.damage.duel.rates import Rate, Rates
    from auditor.damage.pairing import Pairing


def assumptions(pairing: "Pairing", rates: "Rates", rate: "Rate") -> Iterator[str]:
    from auditor.damage.duel.pace import TURNS

    yield "The attacker is unhurt and not overloaded, and only attacks. The target stands still and does not answer."
    yield f"Figures per turn are means of the first {TURNS} turns, each hit as on an unhurt target."
    yield "Turns to down count armor wear and shield drain, but no bleeding, burning, healing or recharging."
    yield f"Every hit meets the {pairing.facing.label} side."
    if pairing.difficulty is None:
        yield "No difficulty is given, so units have the stats and armor that the rulesets write."
    else:
        yield f"Hostile units have the stats and armor of {DIFFICULTIES[pairing.difficulty]} difficulty."
    if pairing.attack.mode is Mode.MELEE:
        yield "For a blow, the attacker stands next to the target, whatever the range."
    else:
        yield from _flight(pairing, rates, rate)
    yield from _supply(pairing, rate.pace)


def _flight(pairing: "Pairing", rates: "Rates", rate: "Rate") -> Iterator[str]:
    from auditor.damage.duel.rates import is_lobbed

    attack, settings, (radius, height) = pairing.attack, rates.settings, rates.silhouettes[0]
    if is_lobbed(attack):
        yield "What is lobbed hits if its aim strays no farther than the target's tiles. Its arc is not traced."
    else:
        shape = f"{2 * radius:g} voxels wide and {height} high"
        yield f"Shots fly level over open ground, from any direction, at the middle of a cylinder {shape}."
        if is_arcing(attack.weapon, attack.mode):
            yield "An arcing shot is taken for a straight one."
    if attack.explodes:
        yield "A blast that misses is not counted, though it may still reach the target: the damage is a lower bound."
    if attack.pellets > 1:
        yield "All pellets fly. In the game only the first does if it leaves the map."
    if rate.p_pellet_on_aim is not None:
        yield "Pellets scatter around the first one (`shotgunBehavior: 1`), so their hits are an estimate."
    options = {
        "battleUFOExtenderAccuracy": settings.extended_accuracy,
        "oxceUniformShootingSpread": settings.uniform_spread,
    }
    states = " and ".join(f"`{name}` is {'on' if on else 'off'}" for name, on in options.items())
    yield f"{states}: an option is off unless the mod fixes it."
    if settings.close_quarters and attack.mode.ranged and pairing.tiles <= 1:
        yield "The target does not push the gun aside, as it may in this mod's close-quarters combat."


def _supply(pairing: "Pairing", pace: "Pace") -> Iterator[str]:
    attack = pairing.attack
    if pace.prime_time:
        yield f"Priming takes {pace.prime_time} time units, and the grenade goes off before the target moves."
    if pace.clip is not None and pace.reload_time is None:
        yield f"The weapon has {counted(pace.clip, 'round')}, and cannot be reloaded."
    elif pace.clip is not None and attack.ammo is attack.weapon:
        yield f"When the weapon is used up, the next comes from the belt for {pace.reload_time} time units."
    elif pace.clip is not None:
        clip = f"{attack.ammo.id} has {counted(pace.clip, 'round')}"
        yield f"{clip}. The weapon starts loaded, and reloading takes {pace.reload_time} time units."
    if pace.cost.energy:
        yield f"The attacker starts with {pace.full.energy} energy, and gets back {pace.recovery.energy} a turn."

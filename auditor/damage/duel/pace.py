"""How many shots an attacker gets off, turn by turn, who does nothing but attack and reload."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from auditor.model.actions import SELF_AMMO, Action, Mode
from auditor.model.attacks import Attack
from auditor.model.handling import CombatSettings, other_costs, read_handling, rounds_per_shot, slot_time
from auditor.model.items import NO_FUSE
from auditor.model.stats import Stats

TURNS = 3  # a figure per turn is the mean of the first three: long enough for a short clip or short breath to tell
_ENDLESS_CLIP = -1


class Pools(NamedTuple):
    """What an action can cost, under the names that rulesets use."""

    time: int = 0
    energy: int = 0
    morale: int = 0
    health: int = 0
    stun: int = 0
    mana: int = 0


@dataclass(frozen=True)
class Pace:
    full: Pools  # what the attacker starts with, which is no stun
    recovery: Pools  # each turn
    cost: Pools  # of one action
    burst: int  # the shots of one action, while the clip lasts
    clip: int | None  # its rounds; None if it never runs out
    rounds_per_shot: int
    reload_time: int | None  # None if there is nothing to reload with
    prime_time: int  # before each throw

    def shots_from(self, rounds: int | None) -> int:
        """Those of one action. A burst stops only at exactly 0 rounds: a rest that is too small is not spent."""
        if rounds is None:
            return self.burst
        if rounds < max(self.rounds_per_shot, 1):
            return 0
        runs_out = self.rounds_per_shot > 0 and rounds % self.rounds_per_shot == 0
        return min(self.burst, rounds // self.rounds_per_shot) if runs_out else self.burst

    def shots_by_turn(self) -> Iterator[int]:
        """Without end. The weapon starts loaded."""
        pools, rounds, primed = self.full, self.clip, not self.prime_time
        while True:
            shots = 0
            while self.cost.time > 0 and self.shots_from(self.clip):
                if not (burst := self.shots_from(rounds)):
                    if self.reload_time is None or pools.time < self.reload_time:
                        break
                    pools, rounds = _after(pools, Pools(self.reload_time)), self.clip
                elif not primed and pools.time >= self.prime_time:
                    pools, primed = _after(pools, Pools(self.prime_time)), True
                elif primed and _affords(pools, self.cost):
                    pools, primed, shots = _after(pools, self.cost), not self.prime_time, shots + burst
                    rounds = None if rounds is None else max(0, rounds - burst * self.rounds_per_shot)
                else:
                    break
            yield shots
            pools = self._recovered(pools)

    @property
    def shots_per_turn(self) -> float:
        return sum(islice(self.shots_by_turn(), TURNS)) / TURNS

    @property
    def shortage(self) -> str | None:
        """The first pool of which even a rested attacker has too little for one action."""
        for pool, amount in self.cost._replace(time=max(self.cost.time, self.prime_time))._asdict().items():
            if not _affords(self.full, Pools(**{pool: amount})):
                return "health" if pool == "stun" else pool
        return None

    def _recovered(self, pools: Pools) -> Pools:
        refilled = (
            max(0, min(full, left + more)) for full, left, more in zip(self.full, pools, self.recovery, strict=True)
        )
        return Pools(*refilled)._replace(stun=max(0, pools.stun - self.recovery.stun))


def pace_of(attack: Attack, stats: Stats, recovery: Mapping[str, int], settings: CombatSettings) -> Pace:
    weapon, mode = attack.weapon, attack.mode
    full = Pools(stats.tu, stats.stamina, 100, stats.health, 0, stats.mana)
    shares_of = full._replace(morale=110 - stats.bravery, stun=stats.health)._asdict()
    costs = {pool: cost.out_of(shares_of[pool]) for pool, cost in other_costs(weapon, mode).items()}
    thrown = mode is Mode.THROW
    needs_priming = thrown and weapon.fuse_type != NO_FUSE and weapon.prime_action_name
    spent = 1 if thrown else rounds_per_shot(weapon, mode)
    return Pace(
        full,
        Pools(**recovery),
        Pools(attack.fire_mode.cost.time_units(stats), **costs),
        max(1, attack.fire_mode.shots) if mode.ranged else 1,
        1 if thrown else _clip(attack),
        spent,
        _reload_time(attack, spent, settings),
        max(0, weapon.costs[Action.PRIME].time_units(stats)) if needs_priming else 0,
    )


def _clip(attack: Attack) -> int | None:
    endless = attack.fire_mode.ammo_slot == SELF_AMMO or attack.ammo.clip_size == _ENDLESS_CLIP
    return None if endless else attack.ammo.clip_size


def _reload_time(attack: Attack, rounds_per_shot: int, settings: CombatSettings) -> int | None:
    """Spare clips are on the belt. So is the next of a weapon that is used up, unless it is built in."""
    weapon, ammo, slot = attack.weapon, attack.ammo, attack.fire_mode.ammo_slot
    fetching = max(1, settings.belt_to_hand * ammo.move_cost_percent // 100) if settings.belt_to_hand else 0
    if ammo is weapon:
        return None if weapon.fixed_weapon else fetching
    stays_in = read_handling(ammo).rechargeable or ammo.clip_size % max(rounds_per_shot, 1)
    unloading = slot_time(weapon, slot, "tuUnload") if stays_in else 0
    return max(0, unloading + slot_time(weapon, slot, "tuLoad") + (fetching if settings.reload_moves_clip else 0))


def _affords(pools: Pools, cost: Pools) -> bool:
    """`BattleActionCost::haveTU`: an action may not kill its user, or knock them out."""
    left = _after(pools, cost)
    return min(left.time, left.energy, left.morale, left.mana) >= 0 and left.health > max(left.stun, 0)


def _after(pools: Pools, cost: Pools) -> Pools:
    return Pools(*(left - spent for left, spent in zip(pools, cost, strict=True)))._replace(stun=pools.stun + cost.stun)

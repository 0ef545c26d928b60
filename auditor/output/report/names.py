"""The names that players see."""

import re

from auditor.errors import AuditError
from auditor.model.combatants import Combatant
from auditor.model.damage_types import DAMAGE_TYPE_COUNT, damage_type_name
from auditor.model.model import Model
from auditor.model.reading import as_name
from auditor.model.units import Unit
from auditor.ruleset.merged import Ruleset
from auditor.ruleset.strings import ENGLISH, language_documents, strings

_DAMAGE_TYPES = (
    *("NONE", "ARMOR_PIERCING", "INCENDIARY", "HIGH_EXPLOSIVE", "LASER_BEAM"),
    *("PLASMA_BEAM", "STUN", "MELEE", "ACID", "SMOKE"),
)
_SECTIONS = ("items", "armors", "units", "itemCategories")
_MARKUP = re.compile(r"\{(?:NEWLINE|SMALLLINE|ALT)\}")
_NUMBERS = {damage_type_name(number): number for number in range(DAMAGE_TYPE_COUNT)}
_TYPE = "|".join(_NUMBERS)
# An id, or a damage type in one of the ways in which messages name one. Elsewhere "melee" is just a word.
_NAMED = re.compile(
    rf"`([^`]*)`|(?<=\()(?!type)(?:{_TYPE})(?=\))|(?<= )(?:{_TYPE})(?= \(type )"
    rf"|(?<=with )(?:{_TYPE})(?= damage)|(?<= )type 1\d\b"
)


class Names:
    """Where the language files have no text, the id stands in, as it does in the game."""

    def __init__(self, model: Model, language: str) -> None:
        if not _has_language(model.ruleset, language):
            raise AuditError(
                f"The mods have no texts in `{language}`. Give --language the name of a file in `Language`,"
                " such as `de` for `de.yml`."
            )
        self._model = model
        self._texts = strings(model.ruleset, language)

    def text(self, key: str | None) -> str:
        """On one line; empty if there is none."""
        return " ".join(_MARKUP.sub(" ", self._texts.get(key or "", "")).split())

    def of(self, section: str | None, entry_id: str) -> str:
        name = self.text(entry_id)
        if section == "items" and (item := self._model.items.get(entry_id)):
            name = self.text(as_name(item.entry.get("name"))) or name
        elif section == "units" and (unit := self._model.units.get(entry_id)):
            name = self._unit(unit)
        elif section == "armors" and (target := self._model.targets.get(entry_id)):
            name = self._armor(target)
        return name or entry_id

    def damage_type(self, number: int) -> str:
        key = damage_type_key(number)
        return self.text(key) or damage_type_name(number).capitalize()

    def in_message(self, message: str) -> str:
        """One of our messages, with the players' names for its items, armors, units and damage types."""
        return _NAMED.sub(lambda match: self._name_for(match).replace("`", "'") or match[0], message)

    def _name_for(self, match: re.Match[str]) -> str:
        if (entry_id := match[1]) is None:
            return self.text(damage_type_key(_NUMBERS[match[0]]))
        sections = (each for each in _SECTIONS if entry_id in self._model.ruleset.entries(each))
        name = next((self.of(section, entry_id) for section in sections), entry_id)
        return "" if name == entry_id else name

    def _armor(self, target: Combatant) -> str:
        """Players know an armor that they cannot equip by its wearer; its own text is the title of its article."""
        entry = target.armor.entry
        own, wearer = self.text(entry.id), self._unit(target.unit) if target.unit else ""
        for_soldiers = entry.get("storeItem") or entry.get("units")
        article = as_name(entry.get("ufopediaType")) or entry.id
        is_title = not for_soldiers and article in self._model.ruleset.entries("ufopaedia")
        first, second = (wearer, own) if is_title else (own, wearer)
        return first or second or self.text(article)

    def _unit(self, unit: Unit) -> str:
        return self.text(unit.id) or f"{self.text(unit.race)} {self.text(unit.rank)}".strip()


def damage_type_key(number: int) -> str:
    return f"STR_DAMAGE_{_DAMAGE_TYPES[number] if 0 <= number < len(_DAMAGE_TYPES) else number}"


def _has_language(ruleset: Ruleset, language: str) -> bool:
    """What could not be read may have it."""
    written = language in ruleset.entries("extraStrings") or bool(language_documents(ruleset, language))
    return written or language == ENGLISH or not ruleset.complete

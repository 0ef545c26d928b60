"""Tags: which ones the rulesets declare, from which file on, and the values that entries give them."""

from dataclasses import dataclass

from auditor.ruleset.merged import Ruleset
from auditor.scripts.compile.vocabulary import asks_for_newer_engine, tag_owners
from auditor.spelling import Speller, nearest
from auditor.syntax.document import Document
from auditor.syntax.edits import as_whole_number, rewrite
from auditor.syntax.nodes import Map, Node, Scalar, pairs_of
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import read_int

# The sections whose entries have tags, each with the type under which these are declared.
OWNERS = {
    "items": "RuleItem",
    "armors": "RuleArmor",
    "soldiers": "RuleSoldier",
    "soldierBonuses": "RuleSoldierBonus",
    "skills": "RuleSkill",
    "research": "RuleResearch",
    "countries": "RuleCountry",
    "extraGlobeLabels": "RuleCountry",
    "crafts": "RuleCraft",
    "ufos": "RuleUfo",
}
VALUE_TYPES = ("int", "RuleList")
_MOD_SPACE = 1000


@dataclass(frozen=True)
class Declaration:
    name: Scalar
    owner: str
    value_type: str
    position: int  # in the load order, of the first file that can use the tag


class Tags:
    def __init__(self, ruleset: Ruleset, problems: list[Problem]) -> None:
        self._ruleset = ruleset
        self._problems = problems
        self._positions = {document.source: position for position, document in enumerate(ruleset.documents)}
        self._files = {(document.source.mod, document.source.name): document for document in ruleset.documents}
        self._values: dict[tuple[str, Node], dict[str, int]] = {}
        self._file_names: dict[str, tuple[dict[str, str], Speller]] = {}
        self._mistyped: set[str] = set()
        self._unread: dict[str, Scalar] = {}  # tags under a kind of object that the engine lacks, with that kind
        self._newer_engine = asks_for_newer_engine(ruleset.mods)
        self._spellers: dict[str | None, Speller] = {}
        self.declared: dict[str, Declaration] = {}
        self.mod_offsets: dict[str, int] = {}
        offset = 0
        for mod in ruleset.mods:
            self.mod_offsets[mod.id] = offset
            offset += _MOD_SPACE * mod.reserved_space
        read: set[Document] = set()
        for position, document in enumerate(ruleset.documents):
            for declaring in filter(None, (self._tags_file(document), document)):
                if declaring not in read:
                    read.add(declaring)
                    self._declare_all(declaring, position)

    def owner(self, name: str, user: Node) -> str | None:
        """The type that a tag belongs to, if it is declared by the time that `user` loads."""
        declaration = self.declared.get(name)
        return declaration.owner if declaration and declaration.position <= self._positions[user.source] else None

    def might_exist(self, name: str) -> bool:
        """Whether something that could not be read, or that only another engine reads, may declare the tag."""
        kind = self._unread.get(name)
        is_new_kind = kind is not None and self._newer_engine and not nearest(kind.text, tag_owners(), edits=1)
        return is_new_kind or self._ruleset.might_mention(name)

    def rule_lists(self, user: Node) -> dict[str, int]:
        """What the name of a mod stands for: the start of its range of sprite and sound numbers."""
        return self.mod_offsets | {"master": 0, "current": self.mod_offsets[user.source.mod]}

    def values(self, owner: str, block: Node | None) -> dict[str, int]:
        """What a `tags` block sets, without what the game drops."""
        if not isinstance(block, Map):
            return {}
        if (owner, block) not in self._values:
            values = ((name.text, self._value(owner, name, value)) for name, value in block.pairs)
            self._values[owner, block] = {name: value for name, value in values if value is not None}
        return self._values[owner, block]

    def report_undeclared(self, name: str, user: Node, outcome: str, owner: str | None = None) -> None:
        declaration, fix = self.declared.get(name), None
        if declaration is None and name in self._mistyped:
            return
        if declaration and self.owner(name, user):
            message = f"The tag `{name}` is declared under `{declaration.owner}`, not under `{owner}`, so {outcome}."
            help_line: str | None = f"A name can belong to one kind of object only; declare another under `{owner}`."
        elif self.might_exist(name):
            return
        elif declaration:
            file = declaration.name.source.name
            message = f"The tag `{name}` is declared only in `{file}`, which loads after this file, so {outcome}."
            help_line = "Declare it in this file too, or name the other file in `extended: tagsFile:`."
        elif kind := self._unread.get(name):
            message = f"The tag `{name}` is declared under `{kind.text}`, which the game does not read, so {outcome}."
            help_line = f"Declare it under `{owner}`." if owner else None
        else:
            speller = self._speller(owner)
            message = f"The tag `{name}` is not declared, so {outcome}.{speller.did_you_mean(name)}"
            if isinstance(user, Scalar) and user.text == name:  # else it stands in a script
                fix = rewrite(user, speller.meant(name))
            help_line = f"Declare it under `extended: tags: {owner}:` as `{name}: int`." if owner else None
        related = ((declaration.name, "declared here"),) if declaration else ()
        self._problems.append(Problem(user, message, help=help_line, related=related, fix=fix, rule="undeclared-tag"))

    def _speller(self, owner: str | None) -> Speller:
        if owner not in self._spellers:
            self._spellers[owner] = Speller(other for other, its in self.declared.items() if owner in (None, its.owner))
        return self._spellers[owner]

    def _value(self, owner: str, name: Scalar, value: Node) -> int | None:
        if self.owner(name.text, name) != owner:
            self.report_undeclared(name.text, name, "the game drops this value", owner)
            return None
        if not isinstance(value, Scalar):
            return None
        if self.declared[name.text].value_type == "RuleList":
            return self.rule_lists(name).get(value.text, -1)
        number = read_int(value.text)
        if number is None:
            written = f"is `{value.text}`" if value.text else "is empty"
            message = f"The tag `{name.text}` {written}, but must be a whole number. The game refuses to load this."
            self._problems.append(
                Problem(value if value.text else name, message, fix=as_whole_number(value), rule="bad-tag-value")
            )
        return number

    def _tags_file(self, document: Document) -> Document | None:
        path = document.root.get("extended", "tagsFile") if isinstance(document.root, Map) else None
        if not isinstance(path, Scalar):
            return None
        found = self._files.get((document.source.mod, path.text))
        if found is None:
            hint = self._file_hint(path)
            message = f"This mod has no ruleset file `{path.text}`, so the game refuses to load it.{hint}"
            self._problems.append(Problem(path, message, rule="bad-tags-file"))
        return found

    def _file_hint(self, path: Scalar) -> str:
        """Mostly the folder is missing or misspelt, so only the last part of the path is compared."""
        mod = path.source.mod
        if mod not in self._file_names:
            paths = {_last_part(name): name for owner, name in self._files if owner == mod}
            self._file_names[mod] = paths, Speller(paths)
        paths, speller = self._file_names[mod]
        matches = speller.near(_last_part(path.text))
        return f" Did you mean `{paths[matches[0]]}`?" if matches else ""

    def _declare_all(self, document: Document, position: int) -> None:
        tags = document.root.get("extended", "tags") if isinstance(document.root, Map) else None
        if not isinstance(tags, Map):
            return
        for kind, declarations in tags.pairs:
            if kind.text not in tag_owners():
                self._unread |= dict.fromkeys((name.text for name, _ in pairs_of(declarations)), kind)
        for owner in tag_owners():
            for name, value_type in pairs_of(tags.get(owner)):
                if isinstance(value_type, Scalar):
                    self._declare(Declaration(name, owner, value_type.text, position), value_type)

    def _declare(self, new: Declaration, value_type: Scalar) -> None:
        name = new.name.text
        if new.value_type not in VALUE_TYPES:
            self._mistyped.add(name)
            message = f"The type of the tag `{name}` must be `int` or `RuleList`, so the game does not declare it."
            self._problems.append(
                Problem(value_type if value_type.text else new.name, message, rule="bad-tag-declaration")
            )
            return
        old = self.declared.setdefault(name, new)
        if (old.owner, old.value_type) != (new.owner, new.value_type):
            difference = f"under `{old.owner}`" if old.owner != new.owner else f"as `{old.value_type}`"
            message = f"The tag `{name}` is already declared {difference}, so the game drops this declaration."
            related = ((old.name, "declared here"),)
            self._problems.append(Problem(new.name, message, related=related, rule="bad-tag-declaration"))


def _last_part(path: str) -> str:
    return path.replace("\\", "/").rpartition("/")[2]

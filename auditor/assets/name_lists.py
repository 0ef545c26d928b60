"""The name files of soldier types, which also decide the genders and looks of recruits."""

from auditor.assets.contents import Contents, Kind
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.reading import integer, integers
from auditor.syntax.nodes import Map, Scalar, scalars_of

DELETE = "delete"  # in `soldierNames`, this drops the files before it
LOOKS = range(4)

Look = tuple[str, int]  # `M` or `F`, and one of `LOOKS`


def listed_names(soldier: Entry) -> list[Scalar]:
    """The files and folders that are left in `soldierNames`."""
    kept: list[Scalar] = []
    for path in scalars_of(soldier.get("soldierNames")):
        if path.text == DELETE:
            kept.clear()
        else:
            kept.append(path)
    return kept


class NameLists:
    def __init__(self, ruleset: Ruleset, contents: Contents) -> None:
        self._ruleset = ruleset
        self._contents = contents
        self._looks: dict[Entry, set[Look] | None] = {}

    def paths(self, soldier: Entry) -> list[str]:
        paths = []
        for listed in dict.fromkeys(path.text for path in listed_names(soldier)):
            paths += self._contents.members(listed, Kind.NAMES) if listed.endswith("/") else [listed]
        return paths

    def read(self, path: str) -> Map | None:
        file = self._contents.presence.readable(path)
        root = self._ruleset.parser.document(file).root if file else None
        return root if isinstance(root, Map) else None

    def looks(self, soldier: Entry) -> set[Look] | None:
        """What recruits of this type can be. None if that lies in files that are not at hand."""
        if soldier not in self._looks:
            self._looks[soldier] = self._possible_looks(soldier)
        return self._looks[soldier]

    def _possible_looks(self, soldier: Entry) -> set[Look] | None:
        presence, paths = self._contents.presence, self.paths(soldier)
        if not soldier.whole or not (paths or all(presence.sees_all(path) for path in listed_names(soldier))):
            return None
        looks: set[Look] = set()
        everybody = {(gender, look) for gender in "MF" for look in LOOKS}
        for path in paths:
            names = self.read(path)
            if names or presence.is_engine_file(path):  # the engine's own rule nobody out
                looks |= {(gender, look) for gender in genders(soldier, names) for look in _looks_of(names)}
            if looks == everybody:
                break
        if not paths:
            return {(gender, look) for gender in genders(soldier, None) for look in LOOKS}
        return looks or None


def genders(soldier: Entry, names: Map | None) -> str:
    """`SoldierNamePool::genName`: a name file's own share of women comes before that of the soldier type."""
    women = integer(names, "femaleFrequency", -1) if names else -1
    if women < 0:
        women = integer(soldier, "femaleFrequency", 50)
    return "M" * (women < 100) + "F" * (women > 0)


def _looks_of(names: Map | None) -> list[int]:
    """`SoldierNamePool::genLook`: only a weight of 0 rules a look out, and not if all are 0."""
    weights = integers(names.get("lookWeights")) if names else ()
    return [look for look in LOOKS if look >= len(weights) or weights[look] > 0] or list(LOOKS)

"""Finding and reading `oxce-audit.toml`. It may come from a pull request, so every value has limits."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import get_args

from auditor.campaign.stages import MOST_STAGES
from auditor.config.config import CONFIG_NAME, BalanceTest, Config, HouseRule, Level, Limit, Override
from auditor.config.own_files import own_file
from auditor.config.patterns import name_matches
from auditor.config.toml import TomlValue, read_toml
from auditor.errors import AuditError
from auditor.files.git import repository_of
from auditor.findings import FailOn
from auditor.lint import catalog
from auditor.model.stats import STAT_KEYS, STAT_LIMIT
from auditor.ruleset.shapes import entry_shapes, key_blocks
from auditor.ruleset.stack import ANY_MOD
from auditor.settings import DIFFICULTIES, FACINGS, SIDES, Forces, Settings
from auditor.spelling import suggestion

MAX_RANGE = 1000
MAX_RANGES = 32
MAX_BALANCE_TESTS = 200
MAX_HOUSE_RULES = 100

_TOP_KEYS = (
    *("game", "mods-dirs", "mods", "needs", "baseline", "fail-on", "undefined-names", "extra-keys"),
    *("rules", "overrides", "thresholds", "damage", "balance", "schemas"),
)
_DAMAGE_KEYS = ("ranges", "facings", "attacker")
_FORCES_KEYS = ("side", "stages", "target-side", "target-stages", "difficulty")
_SELECTORS = ("weapons", "categories", "ammo", "modes", "armors")
_HIGHEST = {
    "health": 10**6,
    "stun": 10**6,
    "penetrate": 1,
    "kill": 1,
    "p_hit": 1,
    "health_per_turn": 10**6,
}  # by figure

TomlTable = dict[str, TomlValue]


def find_config(mods: Sequence[Path]) -> Config:
    """The file in the last mod that has one; else in a folder above the last mod, up to its repository's top."""
    homes = [mod if mod.is_dir() else mod.parent for mod in reversed(mods)]
    for folder in (*homes, *_folders_above(homes[0])):
        if (folder / CONFIG_NAME).is_file():
            return read_config(own_file(folder / CONFIG_NAME, folder))
    return Config(homes[0])


def _folders_above(folder: Path) -> Iterator[Path]:
    """Those of its own repository, named as the user would. What lies above a link to it is another place."""
    top = repository_of(folder)
    for depth, real in enumerate(folder.resolve().parents, 1):
        if top and real.is_relative_to(top):
            as_typed = Path(os.path.normpath(folder / ("../" * depth)))
            yield as_typed if as_typed.resolve() == real else real


def read_config(path: Path) -> Config:
    top, folder = read_toml(path).table(_TOP_KEYS), path.parent
    settings = Settings(
        thresholds=_thresholds(top["thresholds"]) if "thresholds" in top else {},
        undefined_names=_texts(top, "undefined-names"),
        extra_keys=_extra_keys(_items(top, "extra-keys")),
    )
    if "damage" in top:
        settings = _with_damage(settings, top["damage"].table(_DAMAGE_KEYS))
    everywhere = [Override(_levels(top["rules"]))] if "rules" in top else []
    return Config(
        folder,
        settings,
        overrides=(*everywhere, *map(_override, _items(top, "overrides"))),
        game=_path(top["game"], folder) if "game" in top else None,
        mods_dirs=tuple(_path(value, folder) for value in _items(top, "mods-dirs")),
        mods=tuple(_mod(value, folder) for value in top["mods"].some_items()) if "mods" in top else (),
        needs=_needs(top["needs"]) if "needs" in top else {},
        baseline=_baseline(top["baseline"], folder) if "baseline" in top else None,
        fail_on=top["fail-on"].choice(get_args(FailOn)) if "fail-on" in top else "error",
        balance=_balance_tests(_items(top, "balance"), settings),
        house_rules=_house_rules(_items(top, "schemas"), folder),
    )


def _items(table: TomlTable, key: str) -> list[TomlValue]:
    return table[key].items() if key in table else []


def _texts(table: TomlTable, key: str) -> tuple[str, ...]:
    return tuple(value.text() for value in _items(table, key))


def _path(value: TomlValue, folder: Path) -> Path:
    text = value.text().replace("\\", "/")
    if text.startswith("//"):  # merely looking at a share makes Windows log in to its host
        raise value.mistake("A network path can only be given on the command line.")
    return folder / os.path.expanduser(text)  # noqa: PTH111 - pathlib's raises for an unknown user


def _mod(value: TomlValue, folder: Path) -> Path:
    path = _own_path(value, folder)
    if not os.path.exists(path):  # noqa: PTH110 - pathlib's raises for a name that is too long
        raise value.mistake(f"There is no folder or zip {path.as_posix()}.")
    return path


def _needs(value: TomlValue) -> dict[str, tuple[str, ...]]:
    by_mod = value.table() if isinstance(value.data, dict) else {ANY_MOD: value}
    return {mod: tuple(sibling.text() for sibling in siblings.items()) for mod, siblings in by_mod.items()}


def _baseline(value: TomlValue, folder: Path) -> Path:
    if _path(value, folder).suffix != ".json":
        raise value.mistake("The baseline's name must end in `.json`.")
    return _own_path(value, folder)


def _own_path(value: TomlValue, folder: Path) -> Path:
    path = _path(value, folder)
    try:
        return own_file(path, folder)
    except AuditError as error:
        raise value.mistake(str(error)) from error


def _levels(rules: TomlValue) -> dict[str, Level]:
    """By rule. A key may be a pattern; a later key wins."""
    levels: dict[str, Level] = {}
    for pattern, value in rules.table().items():
        names = [name for name in catalog.rule_names() if name_matches(name, [pattern])]
        names = names or [rule for former, rule in catalog.former_names().items() if name_matches(former, [pattern])]
        if not names:
            advice = suggestion(pattern, catalog.rule_names())
            if pattern in _TOP_KEYS:
                advice = " This setting belongs at the top of the file, above the first `[table]`."
            raise value.key_mistake(f"Unknown rule `{pattern}`.{advice}")
        levels |= dict.fromkeys(names, value.choice(get_args(Level)))
    return levels


def _override(value: TomlValue) -> Override:
    table = value.table(("files", "entries", "rules"))
    if "rules" not in table or len(table) == 1:
        raise value.mistake("An override needs `rules`, and `files` or `entries` to say where they apply.")
    files, entries = (table[key].some_items() if key in table else [] for key in ("files", "entries"))
    return Override(_levels(table["rules"]), tuple(map(TomlValue.text, files)), tuple(map(TomlValue.text, entries)))


def _thresholds(value: TomlValue) -> dict[str, dict[str, float]]:
    thresholds: dict[str, dict[str, float]] = {}
    for rule, given in value.table([*catalog.rule_names(), *catalog.former_names()], "rule").items():
        if successor := catalog.former_names().get(rule):  # a threshold that it has not taken over does nothing
            rule, numbers = successor, given.table()
        elif known := catalog.page(rule).thresholds:
            numbers = given.table(known, "threshold")
        else:
            raise given.key_mistake(f"`{rule}` has no thresholds.")
        thresholds.setdefault(rule, {}).update({name: number.number(0, 10**9) for name, number in numbers.items()})
    return thresholds


def _extra_keys(values: list[TomlValue]) -> dict[str, tuple[str, ...]]:
    blocks = [".".join(path) for path in key_blocks()] if values else []
    by_block: dict[str, tuple[str, ...]] = {}
    for value in values:
        path, _, key = value.text().rpartition(".")
        fitting = [block for block in blocks if name_matches(block, [path])]
        if not fitting:
            raise value.mistake(f"The game has no block of keys `{path}`.{suggestion(path, blocks)}")
        by_block |= {block: (*by_block.get(block, ()), key) for block in fitting}
    return by_block


def _with_damage(settings: Settings, table: TomlTable) -> Settings:
    if "ranges" in table:
        ranges = sorted({value.integer(0, MAX_RANGE) for value in table["ranges"].some_items()})
        if len(ranges) > MAX_RANGES:
            raise table["ranges"].mistake(f"There are more than {MAX_RANGES} ranges.")
        settings = replace(settings, ranges=tuple(ranges))
    if "facings" in table:
        chosen = {value.choice(FACINGS) for value in table["facings"].some_items()}
        settings = replace(settings, facings=tuple(facing for facing in FACINGS if facing in chosen))
    if "attacker" in table:
        stats = {key: value.integer(0, STAT_LIMIT) for key, value in table["attacker"].table(STAT_KEYS, "stat").items()}
        settings = replace(settings, attacker={**settings.attacker, **stats})
    return settings


def _house_rules(values: list[TomlValue], folder: Path) -> tuple[HouseRule, ...]:
    if len(values) > MAX_HOUSE_RULES:
        raise values[MAX_HOUSE_RULES].mistake(f"There are more than {MAX_HOUSE_RULES} house rules.")
    return tuple(_house_rule(value, folder) for value in values)


def _house_rule(value: TomlValue, folder: Path) -> HouseRule:
    from auditor.config.house_schemas import read_house_schema  # jsonschema is slow to import

    table = value.table(("section", "file", "ids", "categories"))
    if "section" not in table or "file" not in table:
        raise value.mistake("A house rule needs a `section`, and the `file` of its JSON Schema.")
    section = table["section"].choice(entry_shapes())
    if "categories" in table and entry_shapes()[section].properties.keys().isdisjoint(("categories", "category")):
        raise table["categories"].key_mistake(f"The entries of `{section}` have no categories. Choose them by `ids`.")
    ids, categories = (
        tuple(map(TomlValue.text_node, table[key].some_items())) if key in table else ()
        for key in ("ids", "categories")
    )
    path = _own_path(table["file"], folder)
    if not os.path.isfile(path):  # noqa: PTH113 - pathlib's raises for a name that is too long
        raise table["file"].mistake(f"There is no file {path.as_posix()}.")
    return HouseRule(section, table["file"].text_node(), ids, categories, read_house_schema(path, folder))


def _balance_tests(values: list[TomlValue], settings: Settings) -> tuple[BalanceTest, ...]:
    if len(values) > MAX_BALANCE_TESTS:
        raise values[MAX_BALANCE_TESTS].mistake(f"There are more than {MAX_BALANCE_TESTS} balance tests.")
    tests: dict[str, BalanceTest] = {}  # the baseline knows a test by its name
    for value in values:
        test = _balance_test(value, settings)
        if tests.setdefault(test.name.text, test) is not test:
            raise value.table()["name"].mistake("An earlier balance test has this name. Give each its own.")
    return tuple(tests.values())


def _balance_test(value: TomlValue, settings: Settings) -> BalanceTest:
    table = value.table(("name", *_SELECTORS, *_DAMAGE_KEYS, *_FORCES_KEYS, *_HIGHEST))
    limits = tuple(_limit(figure, table[figure]) for figure in _HIGHEST if figure in table)
    if "name" not in table or not limits:
        figures = "`health`, `stun`, `penetrate`, `kill`, `p_hit` or `health_per_turn`"
        raise value.mistake(f"A balance test needs a `name`, and a limit on {figures}.")
    selectors = {key: tuple(map(TomlValue.text_node, table[key].some_items())) for key in _SELECTORS if key in table}
    return BalanceTest(table["name"].text_node(), selectors, _with_damage(settings, table), limits, _forces(table))


def _forces(table: TomlTable) -> Forces:
    def side(key: str) -> str | None:
        return table[key].choice(SIDES) if key in table else None

    def stages(key: str) -> list[int]:
        return [stage.integer(1, MOST_STAGES) for stage in table[key].some_items()] if key in table else []

    return Forces(
        side=side("side"),
        stages=stages("stages"),
        target_side=side("target-side"),
        target_stages=stages("target-stages"),
        difficulty=table["difficulty"].integer(0, len(DIFFICULTIES) - 1) if "difficulty" in table else None,
    )


def _limit(figure: str, value: TomlValue) -> Limit:
    if not isinstance(value.data, dict) or not value.data:
        raise value.mistake(f"`{figure}` takes a `min`, a `max` or both: `{figure} = {{ min = 0, max = 1 }}`.")
    bounds = {key: bound.number(0, _HIGHEST[figure]) for key, bound in value.table(("min", "max")).items()}
    if bounds.get("min", 0) > bounds.get("max", _HIGHEST[figure]):
        raise value.mistake("`min` is above `max`.")
    return Limit(figure, bounds.get("min"), bounds.get("max"), value.key_node)

"""The configuration and the editor's settings that `init` writes."""

import json
from collections.abc import Sequence

_CONFIG = """\
# The settings of oxce-audit, for this folder and the mods in it. Remove a `# ` to use a line.

# What fails the audit. "crash" is all that stops the game, on loading or in play.
# "warning" adds what the game ignores or misreads, such as a misspelt key; "error" is loading alone.
fail-on = "crash"

# The game, if it is not found by itself. Without one, run `oxce-audit get-game`.
# game = 'C:\\Games\\OXCE'

# Folders that hold masters, from here.
{mods_dirs}

# Names that are left undefined on purpose, to lock something.
# undefined-names = ["STR_NEVER_*"]

# Keys that a fork of the engine reads.
# extra-keys = ["items.stackSize"]

# A rule may be "off", "note", "warning" or "error". `oxce-audit explain` lists them.
# [rules]
# redundant-key = "off"

# The same for some files or entries only.
# [[overrides]]
# files = ["Ruleset/old"]
# rules = {{ "*" = "off" }}

# A balance test fails the audit when a figure leaves its limits.
# [[balance]]
# name = "Pistols do not pierce power suits"
# weapons = ["STR_PISTOL"]
# armors = ["STR_POWER_SUIT_UC"]
# penetrate = {{ max = 0.05 }}
"""

SCHEMAS_FOLDER = ".vscode/schemas"
EDITOR_SETTINGS = """\
{
  "files.associations": {"*.rul": "yaml"},
  "yaml.schemas": {
    "./.vscode/schemas/ruleset.json": "*.rul",
    "./.vscode/schemas/metadata.json": "metadata.yml"
  },
  "yaml.customTags": [
    "!add sequence", "!add mapping", "!remove sequence", "!info sequence", "!info mapping", "!info scalar"
  ]
}
"""


def config_text(mods_dirs: Sequence[str]) -> str:
    line = f"mods-dirs = {json.dumps(mods_dirs, ensure_ascii=False)}" if mods_dirs else '# mods-dirs = ["../masters"]'
    return _CONFIG.format(mods_dirs=line)

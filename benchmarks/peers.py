"""Time `oxce-audit check` beside yamllint and check-jsonschema on one mod."""

import argparse
import shutil
from pathlib import Path

from measuring import AUDIT, measure
from tabulate import tabulate

from auditor.resources import data_folder


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mod", type=Path)
    parser.add_argument("--game", help="the OXCE folder that holds the mod's master")
    arguments = parser.parse_args()
    files = sorted(str(path) for path in arguments.mod.rglob("*") if path.suffix.lower() == ".rul")
    check = [*AUDIT, "check", arguments.mod, "--format", "concise", "--notes"]
    check += ["--game", arguments.game] if arguments.game else []
    schema = ["--schemafile", str(data_folder("schemas") / "ruleset.json"), "--default-filetype", "yaml"]
    commands = {
        "oxce-audit check --no-damage": [*check, "--no-damage"],
        "oxce-audit check": check,
        "yamllint, default rules": ["yamllint", "--format", "parsable", *files],
        "check-jsonschema, our schemas": ["check-jsonschema", *schema, *files],
    }
    rows = []
    for name, command in commands.items():
        if shutil.which(command[0]):
            run = measure(command)
            rows.append([name, run.seconds, run.cpu_seconds, round(run.megabytes), run.output.count("\n")])
        else:
            print(f"Skipped {command[0]}, which is not on the PATH.")
    print(tabulate(rows, ["tool", "wall s", "CPU s", "peak MB", "lines of output"], "github", floatfmt=".1f"))


if __name__ == "__main__":
    main()

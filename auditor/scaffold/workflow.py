"""The GitHub workflow that `init` writes."""

import json
from collections.abc import Sequence
from pathlib import Path, PurePosixPath

from auditor.errors import AuditError
from auditor.scaffold.masters import Master, folder_for

CHECKOUT = "actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1"
UNKNOWN_ACTION = "OWNER/oxce-auditor@REVISION"
UNKNOWN_MASTER = "OWNER/NAME"

_START = """\
# Audits each push and pull request, as oxce-audit.toml says. Findings show beside their lines and in the job's summary.
name: oxce-audit
on: [push, pull_request]
permissions:
  contents: read
jobs:
  audit:
    runs-on: ubuntu-latest
    steps:
"""


def workflow_text(top: Path, folder: Path, masters: Sequence[Master], action: str | None) -> str:
    """For the mods in `folder`, which lies in the repository `top`."""
    own = {"fetch-depth": "2", "persist-credentials": "false"}
    if (top / ".gitmodules").is_file():
        own["submodules"] = "true"
    mod = PurePosixPath(folder.relative_to(top).as_posix())
    if masters:  # they must lie outside the mod, or their files would count as its own
        home = PurePosixPath("mods", folder_for(top.name))
        own["path"], mod = _quoted(home), home / mod
    steps = [_step(CHECKOUT, own), *map(_fetching, masters)]
    inputs = {"mod": _quoted(mod), "against": "HEAD~1"}
    if masters:
        folders = (path for each in masters for path in ((each.checkout / each.inside).parent, each.checkout))
        inputs["mods-dir"] = _quoted("\n".join(map(str, dict.fromkeys(folders))))
    return _START + "".join([*steps, _step(action or UNKNOWN_ACTION, inputs)])


def _fetching(master: Master) -> str:
    source = master.repository or UNKNOWN_MASTER
    return _step(CHECKOUT, {"repository": source, "path": _quoted(master.checkout), "persist-credentials": "false"})


def _step(uses: str, inputs: dict[str, str]) -> str:
    lines = [f"- uses: {uses}", "  with:", *(f"    {name}: {value}" for name, value in inputs.items())]
    return "".join(f"      {line}\n" for line in lines)


def _quoted(path: PurePosixPath | str) -> str:
    text = str(path)
    if "${{" in text or not text.replace("\n", "").isprintable():
        raise AuditError(f"A workflow cannot name the folder `{text}`. Rename it.")
    return json.dumps(text, ensure_ascii=False)

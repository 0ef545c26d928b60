"""`oxce-audit server`, through a real client on its standard input and output."""

import asyncio
import sys

import pytest
import pytest_lsp
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient

from auditor import api
from auditor.server.texts import Text
from tests.support import write_mod

pytestmark = pytest.mark.asyncio(loop_scope="module")

MASTER = {
    "metadata.yml": "id: base\nisMaster: true\n",
    "Ruleset/items.rul": """
        research:
          - name: STR_OPTICS
        items:
          - type: STR_GUN
            battleType: 1
            weight: 3
            tuSnap: 30
            accuracySnap: 60
            compatibleAmmo: [STR_CLIP]
          - type: STR_CLIP
            battleType: 2
            power: 20
            damageType: 1
            clipSize: 5
        """,
}
RULES = "research:\r\n  - name: STR_Ж😀\r\n"
RULES += "items:\r\n  - type: STR_GUN\r\n    weight: 4\r\n    requires: [STR_Ж😀, STR_OPTICS]\r\n"
OTHER = "items:\n  - type: STR_CLIP\n    requires:\n      - STR_Ж😀\n"


@pytest_lsp.fixture(
    scope="module", loop_scope="module", config=ClientServerConfig([sys.executable, "-m", "auditor", "server"])
)
async def client(lsp_client: LanguageClient, tmp_path_factory):
    lsp_client.root = tmp_path_factory.mktemp("work space é")
    folders = [types.WorkspaceFolder(lsp_client.root.as_uri(), "mods")]
    capabilities = pytest_lsp.client_capabilities("visual-studio-code")
    await lsp_client.initialize_session(types.InitializeParams(capabilities, workspace_folders=folders))
    yield
    await lsp_client.shutdown_session()


class File:
    def __init__(self, client, path, text=None):
        self.client, self.uri, self.version = client, path.as_uri(), 1
        self.text = path.read_bytes().decode() if text is None else text
        self.id = types.TextDocumentIdentifier(self.uri)
        client.diagnostics.pop(self.uri, None)
        client.text_document_did_open(
            types.DidOpenTextDocumentParams(types.TextDocumentItem(self.uri, "yaml", 1, self.text))
        )

    def at(self, words, into=0):
        before = self.text[: self.text.index(words) + into]
        return types.Position(before.count("\n"), len(before.rpartition("\n")[2].encode("utf-16-le")) // 2)

    def replace(self, old, new):
        self.apply([types.TextEdit(types.Range(self.at(old), self.at(old, len(old))), new)])

    def apply(self, edits):
        changes = [types.TextDocumentContentChangePartial(edit.range, edit.new_text) for edit in reversed(edits)]
        for change in changes:
            self.text = Text(self.text).edited(change.range, change.text)
        self.version += 1
        self.client.diagnostics.pop(self.uri, None)
        named = types.VersionedTextDocumentIdentifier(self.version, self.uri)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(named, changes))

    async def findings(self):
        return await until(lambda: self.client.diagnostics.get(self.uri))

    async def rules(self):
        return [each.code for each in await self.findings() if each.severity != types.DiagnosticSeverity.Information]

    async def labels(self, words):
        found = await self.client.text_document_completion_async(
            types.CompletionParams(self.id, self.at(words, len(words)))
        )
        return {item.label for item in found.items}

    async def actions(self, words, only=None):
        where, context = types.Range(self.at(words), self.at(words)), types.CodeActionContext([], only)
        found = await self.client.text_document_code_action_async(types.CodeActionParams(self.id, where, context))
        return {action.title: action.edit.changes[self.uri] for action in found}

    async def hover(self, words):
        return (await self.client.text_document_hover_async(types.HoverParams(self.id, self.at(words)))).contents.value

    def close(self):
        self.client.text_document_did_close(types.DidCloseTextDocumentParams(self.id))


async def until(condition):
    async with asyncio.timeout(60):
        while (found := condition()) is None or found is False:
            await asyncio.sleep(0.02)
    return found


def codes(client, path):
    return [each.code for each in client.diagnostics.get(path.as_uri(), ())]


def places(locations):
    return [
        ("/".join(each.uri.split("/")[-2:]), each.range.start.line, each.range.start.character) for each in locations
    ]


@pytest.fixture
def mod(client, request):
    """Each test has a master and a submod of its own."""
    name = request.node.name[5:45]
    home = client.root / name
    write_mod(home / "base", MASTER | {"metadata.yml": f"id: {name}\nisMaster: true\n"})
    files = {"metadata.yml": f"id: sub\nmaster: {name}\n", "a.rul": RULES.encode(), "b.rul": OTHER}
    return write_mod(home / "sub", files)


async def test_the_findings_are_those_of_check_at_utf_16_columns(client, mod):
    file = File(client, mod / "a.rul")
    assert await file.rules() == []
    file.replace("STR_OPTICS", "STR_OPTICZ")
    shown = await file.findings()
    wanted = api.check(api.load(mod, unsaved={mod / "a.rul": file.text})).findings
    assert [each.code for each in shown] == [each.rule for each in wanted if each.path_in_mod == "a.rul"]
    [typo] = [each for each in shown if "STR_OPTICZ" in each.message]
    assert (typo.range.start, typo.range.end) == (file.at("STR_OPTICZ"), file.at("STR_OPTICZ", 10))
    assert places([typo.related_information[0].location]) == [("Ruleset/items.rul", 1, 10)]


async def test_an_edit_causes_and_clears_findings_in_other_files(client, mod):
    file = File(client, mod / "a.rul")
    file.replace("name: STR_Ж😀", "name: STR_OTHER")

    def is_told():
        return any("STR_Ж😀" in each.message for each in client.diagnostics.get((mod / "b.rul").as_uri(), ()))

    await until(is_told)
    file.close()
    await until(lambda: not is_told())


async def test_quick_fixes_and_ignoring(client, mod):
    file = File(client, mod / "a.rul")
    file.replace("weight: 4", "weight: 4.0\r\n    costSel: 1")
    assert len(await file.rules()) == 2
    file.apply((await file.actions("weight", ["source.fixAll"]))["Make all safe fixes"])
    assert await file.rules() == ["unknown-key"]
    actions = await file.actions("costSel")
    assert actions["Write `costSell`"][0].range == types.Range(file.at("costSel"), file.at("costSel", 7))
    file.apply(actions["Ignore this unknown-key"])
    assert await file.rules() == []
    assert "weight: 4\r\n    # oxce-audit: ignore[unknown-key]\r\n    costSel" in file.text


async def test_half_typed_text_has_one_finding_and_is_completed(client, mod):
    file = File(client, mod / "a.rul")
    await file.findings()
    file.replace("STR_OPTICS]\r\n", "STR_O\r\n  - type: STR_X\r\n    batt")
    assert [each.code for each in await file.findings()] == ["yaml-syntax"]
    assert await file.labels("😀, STR_O") == {"STR_OPTICS", "STR_Ж😀"}
    assert {"battleType", "power"} <= await file.labels("batt")
    for letter in "leType: [{'\"*&\t|\r\n":
        file.replace(file.text[-30:], file.text[-30:] + letter)
    assert len(await file.findings()) == 1


async def test_definitions_and_references_across_mods(client, mod):
    file = File(client, mod / "a.rul")
    found = await client.text_document_definition_async(types.DefinitionParams(file.id, file.at("STR_OPTICS")))
    assert places(found) == [("Ruleset/items.rul", 1, 10)]
    file.close()
    master = File(client, mod.parent / "base/Ruleset/items.rul")
    asked = types.ReferenceParams(types.ReferenceContext(False), master.id, master.at("STR_OPTICS", 3))
    assert places(await client.text_document_references_async(asked)) == [("sub/a.rul", 5, 24)]


async def test_references_in_a_submod_that_was_never_opened(client, mod):
    master = File(client, mod.parent / "base/Ruleset/items.rul")
    asked = types.ReferenceParams(types.ReferenceContext(True), master.id, master.at("STR_CLIP"))
    found = places(await client.text_document_references_async(asked))
    assert sorted(found) == [("Ruleset/items.rul", 8, 21), ("Ruleset/items.rul", 9, 10), ("sub/b.rul", 1, 10)]


async def test_hover(client, mod):
    file = File(client, mod / "a.rul")
    assert (await file.hover("weight")).startswith("**weight**: whole number\n\n")
    entry = await file.hover("STR_GUN")
    assert "| snap with STR_CLIP | 20 | armor piercing | 0 to 40 | 1 |" in entry
    assert "| weight | 4 | sub/a.rul" in entry
    assert "| tuSnap | 30 | hover/items.rul" in entry


async def test_files_that_come_change_and_go_on_disk(client, mod):
    await File(client, mod / "a.rul").findings()
    write_mod(mod, {"metadata.yml": None, "c.rul": "items: [{type: STR_GUN, wieght: 1}]"})
    await until(lambda: "unknown-key" in codes(client, mod / "c.rul"))
    (mod / "c.rul").unlink()
    await until(lambda: not codes(client, mod / "c.rul"))


async def test_a_bad_configuration_is_told_and_a_good_one_obeyed(client, mod):
    (mod / "oxce-audit.toml").write_text("[rules]\nunknown-key = 3\n")
    file = File(client, mod / "a.rul", RULES + "    wieght: 1\r\n")
    await until(lambda: any("cannot be checked" in each.message for each in client.messages))
    assert len(await until(lambda: client.diagnostics.get((mod / "oxce-audit.toml").as_uri()))) == 1
    assert "power" in await file.labels("    wie")
    (mod / "oxce-audit.toml").write_text('[rules]\nunknown-key = "error"\n')
    await until(lambda: "unknown-key" in codes(client, mod / "a.rul"))
    assert [each.severity for each in await file.findings() if each.code == "unknown-key"] == [1]
    assert codes(client, mod / "oxce-audit.toml") == []


async def test_a_missing_master_is_one_finding_until_it_turns_up(client, mod):
    away = (mod.parent / "base").rename(client.root.parent / "away")
    assert await File(client, mod / "a.rul").rules() == []
    await until(lambda: codes(client, mod / "metadata.yml") == ["missing-master"])
    away.rename(mod.parent / "base")
    await until(lambda: "missing-master" not in codes(client, mod / "metadata.yml"))

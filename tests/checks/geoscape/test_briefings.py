"""The texts of briefings."""

import pytest

from tests.support import lint

MOD = "alienDeployments: [{type: STR_MOON, finalDestination: true, %s}, {type: STR_UNUSED}]"


@pytest.mark.parametrize(
    ("keys", "text", "missing"),
    [("", "STR_OTHER", True), ("", "STR_MOON_BRIEFING", False), ("briefing: {desc: STR_OTHER}", "STR_OTHER", False)],
)
def test_briefing_falls_back_on_the_id_of_the_deployment(keys, text, missing):
    files = {"example.rul": MOD % keys, "Language/en-US.yml": f"en-US:\n  {text}: Go."}
    assert [found.entry for found in lint(files, "missing-english-text")] == ["STR_MOON"] * missing

import tomllib

from auditor.config.toml_places import Places

TEXT = '''
# a = "comment" [x]
"quoted key" . b = 'has # and ]'  # trailing
when = 1979-05-27 07:32:00.5
long = """
not = "a key" \\""" ""\"""
list = [ # comment
  1.5, [2, 3],
  { inner.most = -4 },
]

[[test]]
name = "first"
[test.limits]
max = 1
[[test]]
name = ""
[test.limits]
max = 2e3
'''


def leaves(data, path=()):
    if not isinstance(data, dict | list):
        return {path: data}
    steps = data.items() if isinstance(data, dict) else enumerate(data)
    return {found: leaf for step, child in steps for found, leaf in leaves(child, (*path, step)).items()}


def test_each_span_holds_its_value():
    places = Places(TEXT)
    expected = leaves(tomllib.loads(TEXT))
    assert len(expected) == 11
    assert {path: tomllib.loads(f"v = {TEXT[slice(*places.values[path])]}")["v"] for path in expected} == expected


def test_keys_of_repeated_tables_have_places_of_their_own():
    assert Places(TEXT).keys["test", 1, "limits", "max"][0] == TEXT.index("max = 2e3")

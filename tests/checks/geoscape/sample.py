"""Shorthand for the tests of the rules on the geoscape, bases and maps."""

from tests.support import lint

ON_UFO = "id: example\nisMaster: true\nloadResources: [UFO]\n"


def pointed_at(files, rule):
    """The text that each finding of a rule underlines."""
    return [found.source_line[found.column - 1 : found.end_column - 1] for found in lint(files, rule)]


def on_master(master, own):
    """A mod and the master that it builds on, which stands for the original game."""
    return {
        "metadata.yml": "id: example\nmaster: base",
        "example.rul": own,
        "../base/metadata.yml": ON_UFO.replace("example", "base"),
        "../base/base.rul": master,
    }

"""Tracks of music, and the videos that play them."""

from collections.abc import Iterator

from auditor.lint.audit import Audit
from auditor.lint.registry import Needs, rule
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import name_at
from auditor.syntax.nodes import Scalar, scalars_of
from auditor.syntax.problems import Problem, unset

_ENDINGS = (".ogg", ".flac", ".mp3", ".mod", ".wav", ".mid")


@rule("missing-music", Needs.OTHER_FILES, rests_on=unset("catPos", "name"))
def missing_music(audit: Audit) -> Iterator[Problem]:
    for track in audit.ruleset.entries("musics").values():
        name = _file_name(track)
        if audit.shows(name) and _is_dropped(audit, track):
            message = f"There is no `SOUND/{name.text}.ogg`, nor one of another format, so `{track.id}` never plays."
            yield Problem(name, message, track, cause="tracks of `musics` have no file")


@rule("missing-video-track", Needs.OTHER_FILES)
def missing_video_track(audit: Audit) -> Iterator[Problem]:
    ruleset = audit.ruleset
    for cutscene in ruleset.entries("cutscenes").values():
        videos = scalars_of(cutscene.get("videos"))
        if not cutscene.whole or not videos or audit.presence.lacks(videos[0].text, videos[0]):
            continue
        for name in filter(audit.shows, scalars_of(cutscene.get("audioTracks"))[: len(videos)]):
            track = ruleset.entries("musics").get(name.text)
            if _is_dropped(audit, track) if track else not ruleset.might_mention(name.text):
                lack = "has no file" if track else "is not in `musics`"
                hint = "" if track else ruleset.speller("musics").did_you_mean(name.text)
                message = f"The track `{name.text}` {lack}, so the game crashes when it plays this video.{hint}"
                yield Problem(name, message, cutscene, when_met=())


def _file_name(track: Entry) -> Scalar:
    return name_at(track, "name") or track.names[0]


def _is_dropped(audit: Audit, track: Entry) -> bool:
    """`Mod::loadMusic`. The original games' tracks all start with `GM`, and the base games declare spare ones."""
    name = _file_name(track)
    if not track.whole or track.get("catPos") or name.text.upper().startswith("GM"):
        return False
    return all(audit.presence.lacks(f"SOUND/{name.text}{ending}", name, own=True) for ending in _ENDINGS)

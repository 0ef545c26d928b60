"""What one line of the plainest YAML says. Mods repeat themselves, so each different line is taken apart only once."""

import re
from sys import intern

# The kinds of value that a line can have, numbered as their groups in `_LINE`.
WORD = 3  # unquoted text without a space
NOTHING = 4  # the value stands below, or the line is blank
BRACKETS = 5  # a list or a block of words and short quotes, on one line
PHRASE = 6  # unquoted text with spaces
QUOTED = 7  # on one line and without escapes
ALIAS = 8
ANCHOR = 9  # alone: what it marks stands below
OTHER = 10  # a matter for libyaml

DASH = "-"  # stands for the key on a line that starts an entry of a list

# The indentation, the key or "", and the value's kind, text and column. A named tuple would take longer to make.
Form = tuple[int, str, int, str, int]
BLANK: Form = (1_000_000_000, "", NOTHING, "", 0)  # also a comment; it is indented so far that it ends nothing
END: Form = (-1, "", NOTHING, "", 0)  # after the last line

_REFUSED = r"\x00-\x08\x0a-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff"  # by libyaml, even in a comment
_WORD = r"-?\.?\w[\w./+-]{0,200}+"
_ITEM = rf'(?:{_WORD}|"[\w./+-]*+")'
_PAIR = rf"{_WORD} :[ ]++ {_ITEM}"
_REST = rf"[ ]*+ (?: $ | (?<![^ ]) \# [^{_REFUSED}]*+ $ )"
_LINE = re.compile(
    rf"""([ ]*+) (?: ( -(?![^ ]) | -?\w[\w./-]{{0,200}}+ (?=:(?![^ ])) ) :? [ ]*+ )?+
    (?: ({_WORD}) {_REST}
      | () {_REST}
      | ( \[ [ ]*+ (?: {_ITEM} (?: ,[ ]*+ {_ITEM} )*+ [ ]*+ )? \]
        | \{{ [ ]*+ {_PAIR} (?: ,[ ]*+ {_PAIR} )*+ [ ]*+ \}} ) {_REST}
      | ( {_WORD} (?: [ ]++ [\w(][\w./+()'-]*+ )++ ) {_REST}
      | "( [^"\\\t{_REFUSED}]*+ )" {_REST}
      | \*( [A-Za-z0-9_-]++ ) {_REST}
      | &( [A-Za-z0-9_-]++ ) {_REST}
      | () )""",
    re.VERBOSE,
)


class Forms(dict[str, Form]):
    """The form of each line that is looked up."""

    def __missing__(self, line: str) -> Form:
        match = _LINE.match(line)
        assert match  # `OTHER` takes anything
        kind, key = match.lastindex or OTHER, match[2]
        if key is None and kind == NOTHING:
            form = BLANK
        else:
            form = match.end(1), intern(key or ""), kind, intern(match[kind]), match.start(kind) + 1
        self[line] = form
        return form


class InBrackets(dict[str, list[tuple[str, int, str]]]):
    """For a value of the kind `BRACKETS`: each scalar's text, how far after the bracket it starts, and its style."""

    def __missing__(self, brackets: str) -> list[tuple[str, int, str]]:
        scalars = self[brackets] = []
        start = 1
        for part in brackets[1:-1].replace(":", ",").split(","):
            if written := part.strip(" "):
                text = written.strip('"')
                scalars.append((intern(text), start + part.index(written), "" if text == written else '"'))
            start += len(part) + 1
        return scalars

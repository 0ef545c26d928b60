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
_LINE = re.compile(
    rf"""([ ]*+) (?: ( -(?![^ ]) | -?\w[\w./-]{{0,200}}+ (?=:(?![^ ])) ) :? [ ]*+ )?+
    (?: (?: ({_WORD})
          | ()
          | ( \[ [ ]*+ (?: {_ITEM} (?: ,[ ]*+ {_ITEM} )*+ [ ]*+ )? \]
            | \{{ [ ]*+ {_PAIR} (?: ,[ ]*+ {_PAIR} )*+ [ ]*+ \}} )
          | ( {_WORD} (?: [ ]++ [\w(][\w./+()'-]*+ )++ )
          | "( [^"\\\t{_REFUSED}]*+ )"
          | \*( [A-Za-z0-9_-]++ )
          | &( [A-Za-z0-9_-]++ )
        ) [ ]*+ (?: (?<![^ ]) \# [^{_REFUSED}]*+ )? $
      | () )""",
    re.VERBOSE,
)


class Forms(dict[str, Form]):
    """The form of each line that is looked up."""

    def __init__(self) -> None:
        self.in_brackets = _InBrackets()
        self._by_start: dict[str, Form] = {}  # most new lines differ from an earlier one only in an id at their end

    def __missing__(self, line: str) -> Form:
        start, _, last = line.rpartition(" ")
        if not (last.isidentifier() or last.isdecimal()):
            form = _form_of(line)
        elif start in self._by_start:
            indent, key, kind, _, column = form = self._by_start[start]
            if kind == WORD:
                form = indent, key, kind, intern(last), column
        else:
            _, key, kind, _, column = form = _form_of(line)
            if key and (kind == OTHER or (kind == WORD and column == len(start) + 2)):
                self._by_start[start] = form
        self[line] = form
        return form


def _form_of(line: str) -> Form:
    match = _LINE.match(line)
    assert match  # `OTHER` takes anything
    kind, key = match.lastindex or OTHER, match[2]
    if key is None and kind == NOTHING:
        return BLANK
    return match.end(1), intern(key or ""), kind, intern(match[kind]), match.start(kind) + 1


class _InBrackets(dict[str, tuple[str, str, int, int]]):
    """For what stands between two commas: its text and style, the spaces before it, and the step to the next."""

    def __missing__(self, part: str) -> tuple[str, str, int, int]:
        written = part.strip(" ")
        text = written.strip('"')
        self[part] = intern(text), "" if text == written else '"', part.index(written), len(part) + 1
        return self[part]

"""Text as people type it: the lines that hold data, less comments and trailing separators.

Quoted text is set aside behind a token first, so that all splitting is plain `str.split`.
"""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from verifier.formats.words import SAMPLE, Row, is_number, is_prose

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "blank": " "}
COMMENT_STARTS = ("#", "%", "//", "```")
ARROW = re.compile("(?<!-)-+>|=>|→")
SEPARATOR_HINT = re.compile(r'"?sep=(.?)"?')
"""Excel's first line."""
UNCLOSED_QUOTE = "a quote is not closed on its line."

_BREAK = r"\s,;|>\[{("
_QUOTED = re.compile(
    rf"""(?<![^{_BREAK}])(?:"((?:[^"]|"")*)"|'([^',;]*)'|“([^“”]*)”)(?=[\s,;|\]}})→]|->|$)"""
)
_MARK = re.compile("[,;\t]")
_HASHED_ROW = re.compile(r"[#%]\w[^,;\t]*[,;\t]\S")
_TOKEN = re.compile("\0(\\d+)\0")
_ISOLATED = re.compile(r"#\s*isolated:(.*)")


class Sheet:
    """The lines of one file that hold data, with their `numbers`, and its `comments`."""

    def __init__(self, lines: Sequence[str], separator: str | None, is_csv: bool) -> None:
        self.separator, self._is_csv, self._raw = separator, is_csv, lines
        self.lines: list[str] = []
        self.numbers: list[int] = []
        self.comments: list[str] = []
        self.isolated: list[str] = []
        self.unsure: list[int] = []
        """The lines of CSV that lost a comment which could have been data."""
        self.open_quote: int | None = None
        """The first line that leaves a quote open. Only CSV allows that."""
        self._quoted: list[str] = []
        for number, raw in enumerate(lines, start=1):
            self._add(number, raw.rstrip().lstrip(" "))
        self.was_wrapped = False
        """Whether a spreadsheet saved each line as one quoted field."""

    def unwrap(self) -> None:
        """Take off the quotes if each line is nothing but one quoted field."""
        if self.lines and all(map(_TOKEN.fullmatch, self.lines)):
            self.lines, self.was_wrapped = [self.name(line) for line in self.lines], True

    def _add(self, number: int, line: str) -> None:
        bare = line.lstrip()
        if bare.startswith(COMMENT_STARTS) and not self._is_record(bare):
            self.comments.append(bare)
            self.unsure += [number] * bool(self._is_csv and _HASHED_ROW.match(bare))
            if listed := _ISOLATED.fullmatch(bare):
                names = _QUOTED.sub(self._set_aside, listed[1].strip()).replace(",", " ")
                self.isolated = [self.name(name) for name in names.split()]
            return
        is_first = not self.lines and "# format: edges" not in self.comments[:2]
        if is_first and (hint := SEPARATOR_HINT.fullmatch(line)):
            self.separator = self.separator or hint[1] or "\t"
            return
        if has_quote := '"' in line or "'" in line or "“" in line:
            line = _QUOTED.sub(self._set_aside, line)
        if " # " in line:
            line, whole = self._less_comment(line), line
            self.unsure += [number] * (self._is_csv and whole.startswith(line))
        if has_quote and re.search(rf'(?<![^{_BREAK}])"', line):
            self.open_quote = self.open_quote or number
        if line := line.rstrip(",;\t "):
            self.lines.append(line)
            self.numbers.append(number)

    def _is_record(self, line: str) -> bool:
        """Whether a line of CSV only starts as a comment does, since others have such names too."""
        return bool(self._is_csv and _HASHED_ROW.match(line) and line[0] in self._inner_signs)

    @cached_property
    def _inner_signs(self) -> set[str]:
        return {sign for line in self._raw for sign in re.findall(r'[,;\t]"?([#%])\w', line)}

    def _less_comment(self, line: str) -> str:
        """In CSV, ``Bill # 1`` is a name, and so is any such field that others follow or repeat."""
        data, _, rest = line.partition(" # ")
        if self._is_csv and _MARK.search(line):
            name = _MARK.split(data)[-1].strip()
            is_numbered = re.fullmatch(r"[\W\d]\S*", _MARK.split(rest)[0])
            is_field = re.search(r"[,;\t]\S", rest) or self._fields[f"{name} # {rest}"] > 1
            if is_numbered or (is_field and not self._fields[name] and not is_number(name)):
                return line.replace(" # ", self._token(" # "))
        return data

    @cached_property
    def _fields(self) -> Counter[str]:
        return Counter(text.strip() for line in self._raw for text in _MARK.split(line))

    def _set_aside(self, match: re.Match[str]) -> str:
        text = match[match.lastindex or 0].replace('""', '"')
        return text and self._token(text)

    def _token(self, text: str) -> str:
        self._quoted.append(text)
        return f"\0{len(self._quoted) - 1}\0"

    def name(self, field: str) -> str:
        """A field's text, with what was quoted put back."""
        if "\0" not in field:
            return field
        return _TOKEN.sub(lambda token: self._quoted[int(token[1])], field)

    @cached_property
    def marks(self) -> list[str]:
        """The separators other than blanks that occur, the strongest first."""
        if self.separator:
            return [self.separator] * (self.separator != " ")
        lines = [line.lstrip() for line in self.lines]
        if len(lines) > 2 and is_prose(lines[0]):  # a title's punctuation separates nothing
            lines = lines[1:]
        where = {mark: {i for i, line in enumerate(lines) if mark in line} for mark in "\t;,"}
        found = [mark for mark in where if where[mark]]
        # A tab or a semicolon on only a few of the lines that have commas is part of a name.
        while found[1:] and where[found[0]] < where[found[-1]]:
            if 2 * len(where[found[0]]) > len(where[found[-1]]):
                break
            del found[0]
        return found or ["|"] * all("|" in line for line in lines)

    @cached_property
    def has_arrows(self) -> bool:
        """Whether most of the first lines are directed edges."""
        first = self.lines[:SAMPLE]
        return 2 * sum(bool(ARROW.search(line)) for line in first) >= len(first) > 0

    @cached_property
    def has_brackets(self) -> bool:
        """Whether the first lines are each in brackets."""
        return all(line[0] in "[{(" and line[-1] in "]})" for line in self.lines[:SAMPLE])

    def rows(self, most: int | None = None) -> list[Row]:
        """The lines split at the strongest separator, keeping empty fields."""
        mark = next(iter(self.marks), None)
        return [
            [self.name(field.strip()) for field in line.split(mark)] for line in self.lines[:most]
        ]

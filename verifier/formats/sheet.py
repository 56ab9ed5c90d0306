"""A text file as rows of cells, less its comments, blank lines and trailing separators.

Quoted text is set aside behind a token first, so that all splitting is plain `str.split`.
"""

from __future__ import annotations

import logging
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from verifier.errors import InputError

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "blank": " "}
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "'")
"""A spreadsheet would run a cell that starts so, unless an apostrophe comes first."""

_BREAK = r"\s,;|>\[{("
_QUOTED = re.compile(
    rf"""(?<![^{_BREAK}])(?:"((?:[^"]|"")*)"|'([^',;]*)'|“([^”]*)”)(?=[\s,;|\]}})→]|->|$)"""
)
_TOKEN = re.compile("\0(\\d+)\0")
_DIRECTIVE = re.compile(r"#\s*(format|isolated):(.*)")
_INTEGER = re.compile(r"[+-]?\d+")
_HEADER_WORD = re.compile(
    r"(nodes?|vertex|vertices|members?|(hyper)?edges?|source|target|src|dst|from|to|tails?|heads?"
    r"|weights?|ids?|names?|col(umn)?|direction|reactants?|products?|person|group"
    r"|author|paper|user|item|actor|event|(?-i:V\d+))"
    r"([ _-]?(id|\d+|[a-z]))?",
    re.IGNORECASE,
)

_log = logging.getLogger(__name__)

Row = list[str]


class Sheet:
    """The lines of one file that hold data, and what its comments declare."""

    def __init__(self, path: Path, text: str, separator: str | None, header: bool | None) -> None:
        self.path, self.header = path, header
        self.separator = SEPARATORS.get(separator or "", separator)
        if self.separator not in (None, *SEPARATORS.values()):
            raise InputError(f"Unknown --separator {separator!r}. Choose {', '.join(SEPARATORS)}.")
        self.lines: list[str] = []
        self.numbers: list[int] = []
        self.comments: list[str] = []
        self.declared: dict[str, str] = {}
        self.guesses = True
        """False once the format is given, and decimal numbers are then names like any other."""
        self._quoted: list[str] = []
        text = unicodedata.normalize("NFC", text)  # an accent can be typed in two ways
        for number, raw in enumerate(text.split("\n"), start=1):
            self._add(number, raw.rstrip().lstrip(" "))
        if self.declared.get("format") and header is None:
            self.header = False
        elif all(map(_TOKEN.fullmatch, self.lines)):  # a spreadsheet saved each line as one cell
            self.lines = [self.name(line) for line in self.lines]

    def _add(self, number: int, line: str) -> None:
        bare = line.lstrip()
        if bare.startswith(("#", "%", "//", "```")):
            self.comments.append(bare)
            if bare == "# sample 2" and self.lines:
                raise InputError(
                    f"{self.path}, line {number}: a second sample starts here. "
                    "Give each its own file, as verify sample --output does."
                )
            if directive := _DIRECTIVE.fullmatch(bare):
                self.declared[directive[1]] = _QUOTED.sub(self._set_aside, directive[2].strip())
            return
        if not self.lines and (hint := re.fullmatch(r'"?sep=(.?)"?', line)):
            self.separator = self.separator or hint[1] or "\t"
            return
        if '"' in line or "'" in line or "“" in line:
            line = _QUOTED.sub(self._set_aside, line)
            if re.search(rf'(?<![^{_BREAK}])"', line.partition(" # ")[0]):
                raise InputError(f"{self.path}, line {number}: a quote is not closed on its line.")
        if line := line.partition(" # ")[0].rstrip(",;\t "):
            self.lines.append(line)
            self.numbers.append(number)

    def _set_aside(self, match: re.Match[str]) -> str:
        text = match[match.lastindex or 0].replace('""', '"')
        if not text:
            return ""
        self._quoted.append(text)
        return f"\0{len(self._quoted) - 1}\0"

    def name(self, cell: str) -> str:
        """A cell's text, with what was quoted put back."""
        return _TOKEN.sub(lambda token: self._quoted[int(token[1])], cell) if "\0" in cell else cell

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

    def rows(self, most: int | None = None) -> list[Row]:
        """The lines split at the strongest separator, keeping empty cells."""
        mark = next(iter(self.marks()), None)
        return [
            [self.name(cell.strip()) for cell in line.split(mark)] for line in self.lines[:most]
        ]

    def error(self, index: int, cause: str) -> InputError:
        """An error about the data line with this index."""
        return InputError(f"{self.path}, line {self.numbers[index]}: {cause}")

    def notice(self, message: str) -> None:
        """Say what was assumed about the file."""
        _log.warning("%s: %s", self.path, message)

    def count_headers(self, rows: Sequence[Row]) -> int:
        """How many leading rows are titles or column names. Raises if that is truly unclear."""
        if self.header is False or not rows:
            return 0
        counts = Counter(cell for row in rows for cell in row)
        skipped = 0
        while skipped < min(len(rows) - 1, 3) and self._is_header(rows, skipped, counts):
            skipped += 1
        if self.header:
            return max(skipped, 1)
        stands_apart = (all(counts[c] == 1 and not is_number(c) for c in row) for row in rows)
        if not skipped and len(rows) > 10 and next(stands_apart) and not any(stands_apart):
            self.notice(f"read line {self.numbers[0]} as data; if it is a heading, give --header.")
        for index in range(skipped):
            if not is_column_names(rows[index]):
                self.notice(f"skipped line {self.numbers[index]} as a title; --no-header keeps it.")
        return skipped

    def _is_header(self, rows: Sequence[Row], index: int, counts: Counter[str]) -> bool:
        row = [cell for cell in rows[index] if cell]
        rest = rows[index + 1 + (len(rows) > index + 2) :]  # the next may be a header too
        if not row or any(counts[cell] > row.count(cell) and not is_integer(cell) for cell in row):
            return False
        if is_column_names(row):
            return not any(map(is_column_names, rows[index + 1 : index + 4]))
        worded = sum(not is_number(cell) for cell in row)
        if 2 * worded > len(row) and all(is_number(c) for other in rest for c in other if c):
            return len(rest) > 1 or is_prose(" ".join(row))
        if not is_prose(" ".join(row)):
            return False
        if len(row) == 1 and not any(" " in cell for other in rest for cell in other):
            return True
        if self.header or any(is_prose(" ".join(other)) for other in rest[:20]):
            return bool(self.header) and index == 0
        raise self.error(
            index, "cannot tell whether this is a title or data. Give --header or --no-header."
        )


def is_integer(cell: str) -> bool:
    """Whether a cell is a whole number."""
    return cell.isdecimal() or bool(_INTEGER.fullmatch(cell))


def is_number(cell: str) -> bool:
    """Whether a cell is a number, with a decimal point or comma or without."""
    return cell.isdecimal() or bool(re.fullmatch(r"[+-]?(\d+[.,]?\d*|\.\d+)([eE][+-]?\d+)?", cell))


def is_column_names(row: Row) -> bool:
    """Whether every cell is a word with which people head a column."""
    return any(row) and all(_HEADER_WORD.fullmatch(cell) for cell in row if cell)


def is_prose(text: str) -> bool:
    """Whether text reads like a title: a capital, and then a word in lower case."""
    return bool(re.match(r"[A-Z][\w-]+[:,]?( [\w-]+[:,]?)*? [a-z]{2,}\b", text))

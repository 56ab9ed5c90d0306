"""Text as a table: CSV by the `csv` module, or else columns between blanks."""

import csv
import re
from collections.abc import Iterator, Sequence
from functools import cached_property

from verifier.formats.sheet import (
    COMMENT_STARTS,
    SEPARATOR_HINT,
    UNCLOSED_QUOTE,
    Sheet,
)
from verifier.formats.words import (
    ATTRIBUTE,
    SAMPLE,
    Row,
    is_integer,
    is_number,
    is_numbering,
    is_sentence,
    naturals,
)

_DOUBLE_QUOTED = re.compile(r'"((?:[^"]|"")*+)"')
_OTHER_QUOTES = re.compile("'([^']*)'|“([^”]*)”")
_LONGEST_FIELD = 2**30


class Table:
    """The `rows` of a file less their trailing empty fields, and their line `numbers`."""

    def __init__(self, lines: Sequence[str], sheet: Sheet) -> None:
        self.mark, self._lines = _delimiter(sheet), lines
        self.rows: list[Row] = []
        self.numbers: list[int] = []
        self.widths: list[int] = []
        """How many fields each row had, the trailing empty ones included."""
        self.comment: Row = []
        """The last comment above the first row, split as a row is. It may name the columns."""
        self.fault: tuple[int, str] | None = None
        """The line at which the file stopped being a table, and why."""
        self.hashes: list[int] = []
        """The lines that were taken for rows, though they start as comments do."""
        if self.mark is None or sheet.was_wrapped:
            self.rows = [[sheet.name(f.strip()) for f in x.split(self.mark)] for x in sheet.lines]
            if self.mark is None and self.rows[1:] and is_sentence(sheet.lines[0]):
                self.rows[0] = [sheet.name(sheet.lines[0])]
            self.numbers, self.widths = sheet.numbers, list(map(len, self.rows))
            self.fault = (sheet.open_quote, UNCLOSED_QUOTE) if sheet.open_quote else None
        else:
            limit = csv.field_size_limit(_LONGEST_FIELD)
            try:
                self._parse(lines, self.mark)
            finally:
                csv.field_size_limit(limit)
        above = [line for line in lines[: self.numbers[0] - 1] if line] if self.rows else []
        if above and above[-1].startswith(COMMENT_STARTS):
            self.comment = [field.strip() for field in above[-1].lstrip("#%/").split(self.mark)]

    def _parse(self, lines: Sequence[str], mark: str) -> None:
        record: list[str] = []
        start = 0

        def feed() -> Iterator[str]:
            nonlocal start
            for number, line in enumerate(lines, start=1):
                if not record:
                    if self._is_comment(line, mark, lines[number : number + 1]):
                        continue
                    if line.startswith(COMMENT_STARTS):
                        self.hashes.append(number)
                    start, line = number, _less_remark(line) if " # " in line else line
                record.append(line + "\n")
                yield record[-1]

        for fields in csv.reader(feed(), delimiter=mark, skipinitialspace=True):
            raw = "".join(record)
            if (len(record) > 1 or "\n" in "".join(fields[-1:])) and not _is_valid(record, mark):
                self.fault = start, UNCLOSED_QUOTE
                return
            record.clear()
            row = _trimmed(fields, raw)
            while row and not row[-1]:
                row.pop()
            if row:
                self.rows.append(row)
                self.numbers.append(start)
                self.widths.append(len(fields))

    def _is_comment(self, line: str, mark: str, following: Sequence[str]) -> bool:
        """A line that starts with ``#`` is a row if it has as many fields as its neighbour."""
        if not line.lstrip().startswith(COMMENT_STARTS):
            return not self.rows and bool(SEPARATOR_HINT.fullmatch(line.strip()))
        if self.rows:
            return not 1 < _width(line, mark) == self.widths[-1]
        if line.startswith("#OTU"):  # the heading of QIIME's tables
            return False
        below = "".join(following)
        is_like_a_row = re.match(r"#[^\s#]", line) and re.match(r'[^\W\d]|"|#[^\s#]', below)
        return not (is_like_a_row and 1 < _width(line, mark) == _width(below, mark))

    @cached_property
    def has_index(self) -> bool:
        """Whether the first column only labels the rows, as pandas and R do unless told not to."""
        if len(self.rows) < 2 or self.heading(0)[0] not in ("", "Unnamed: 0"):
            return False
        labels = [row[0] for row in self.rows[1:]]
        is_full = len(set(self.widths)) == 1 and len(self.rows[0]) == self.widths[0]
        return is_numbering(labels) or (is_full and len(set(labels) - {""}) == len(labels))

    def labels(self, index: int) -> Row:
        """A matrix's first row, with the corner put back that R's ``write.table`` leaves out."""
        row, below = self.rows[index], self.rows[index + 1 :][:SAMPLE]
        is_short = (
            len(row) + 1 == max(map(len, below), default=0)
            and self.widths[index] < min(self.widths[index + 1 :][:SAMPLE])
            and row[0] != ""
            and not (is_number(row[0]) and is_number(below[0][0]))
        )
        return ["", *row] if is_short else row

    def heading(self, index: int) -> Row:
        """The same for any table. Unless R named the rows, it is the last name that is missing."""
        row, below = self.rows[index], self.rows[index + 1 :][:SAMPLE]
        if (labels := self.labels(index)) == row:
            return row
        firsts = {other[0] for other in below}
        if len(firsts) < len(below):
            return row
        if self._lines[self.numbers[index]].startswith('"'):
            return labels
        has_weights = any(is_number(x[-1]) and not is_integer(x[-1]) for x in below)
        is_full = len(row) > 2 and ATTRIBUTE.fullmatch(row[-1]) if has_weights else len(row) > 1
        numbers = naturals(list(firsts)) or [0]
        could_be_weights = all(is_number(other[-1]) for other in below) and len(below) < 8
        are_row_numbers = len(numbers) > 2 and min(numbers) > 0
        is_likely = not could_be_weights or max(numbers) <= len(numbers) + 1
        return labels if is_full and are_row_numbers and is_likely else row


def field(row: Row, at: int | None) -> str:
    """The field at a place, which is empty if the row ends before it."""
    return row[at] if at is not None and at < len(row) else ""


def _delimiter(sheet: Sheet) -> str | None:
    """The strongest separator, unless the heading and more of the rows have another."""
    if not sheet.marks or not sheet.lines:
        return None
    lines, strongest = sheet.lines[:SAMPLE], sheet.marks[0]
    if strongest in lines[0]:
        return strongest
    return max(sheet.marks, key=lambda mark: sum(mark in line for line in lines))


def _less_remark(line: str) -> str:
    """A line of CSV less a `` # remark``. That is words after a number: ``Bill # 1`` is data."""
    data, _, remark = line.partition(" # ")
    if not remark[:1].isalpha() or data.count('"') % 2:
        return line
    return data if is_number(re.split("[,;\t]", data)[-1].strip()) else line


def _width(line: str, mark: str) -> int:
    return len(next(csv.reader([line], delimiter=mark, skipinitialspace=True), []))


def _is_valid(record: list[str], mark: str) -> bool:
    try:
        return len([*csv.reader(record, delimiter=mark, skipinitialspace=True, strict=True)]) == 1
    except csv.Error:
        return False


def _trimmed(fields: Row, raw: str) -> Row:
    """The fields less blanks and single quotes around them, but for those in double quotes."""
    if '"' not in raw and "'" not in raw and "“" not in raw:
        return list(map(str.strip, fields))
    quoted = {text.replace('""', '"') for text in _DOUBLE_QUOTED.findall(raw)}
    return [text if text in quoted else _unquoted(text.strip()) for text in fields]


def _unquoted(text: str) -> str:
    inside = _OTHER_QUOTES.fullmatch(text)
    return inside[inside.lastindex or 0] if inside else text

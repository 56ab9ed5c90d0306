"""Where the entries of a table are, among its titles, its headings and its columns of labels."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from verifier.formats.document import Document
from verifier.formats.matrices import COVER_CODE, MISSING, Value
from verifier.formats.table import field
from verifier.formats.totals import TOTAL
from verifier.formats.words import (
    COVARIATE,
    IDENTIFIER,
    SAMPLE,
    Row,
    is_number,
    is_numbering,
    is_prose,
    naturals,
    stem,
)

_TRUTHS = {"true": 1.0, "false": 0.0}
_SIGNS = {
    **_TRUTHS,
    **dict.fromkeys(("x", "×", "✓", "✔", "yes", "y", "t", "present"), 1.0),
    **dict.fromkeys(("", "-", "–", ".", "no", "n", "f", "absent"), 0.0),
}
_MOST_HEADINGS = 8
_FOOTNOTE = re.compile(r"[*†]|\w+( \w+)?: \S|(\S+ ){4,}[a-z]{4,}\.$")


@lru_cache(maxsize=4096)
def value_of(text: str) -> Value:
    """The number that an entry stands for, or else its text."""
    return float(text.replace(",", ".")) if is_number(text) else _SIGNS.get(text.lower(), text)


def is_entry(text: str) -> bool:
    """Whether people write this in the body of a matrix."""
    is_text = isinstance(value_of(text), str)
    return not is_text or bool(MISSING.fullmatch(text) or COVER_CODE.fullmatch(text))


class Doubt(NamedTuple):
    """What must be asked before a matrix is read: an option, and the two values it could take."""

    cause: str
    option: str
    values: tuple[int, int]


class Layout:
    """A table seen as a matrix: its entries are ``row[left:right]`` of each row from `first` on."""

    def __init__(self, document: Document) -> None:
        self._document, self._table = document, document.content.table
        rows = self._table.rows
        self.doubts: list[Doubt] = []
        start = _titles(rows, self._table.mark is None)
        below = _below_words(rows, start)
        self._sample = rows[below:][:SAMPLE] or rows[start:]
        self._text = _text_columns(self._sample)
        self.left = self._text_at_left()
        self.first = start + self._has_top(start)
        while start < self.first < min(len(rows) - 1, _MOST_HEADINGS) and self._is_more_heading():
            self.first += 1
        tops = (self._table.labels(index) for index in range(start, self.first))
        self.top = max(tops, key=lambda row: len(set(row) - {""}), default=[])
        """The labels of the columns, the corner included, or nothing."""
        self.body = rows[self.first :]
        self.footnotes = 0
        while self.body[1:2] and len(self.body[-1]) == 1 and _FOOTNOTE.match(self.body[-1][0]):
            self.body.pop()
            self.footnotes += 1
        self.width = len(self.top) or max(map(len, self.body), default=0)
        if self.top and all(len(row) == self.width + 1 for row in self.body[:SAMPLE] or [[]]):
            self.width += 1  # the last column has no label
        self._take_in_numbers()
        self.right = self.width
        while self.right > self.left + 1 and self._describes(self.right - 1):
            self.right -= 1

    @property
    def has_corner(self) -> bool:
        """Whether the labels of the columns start after an empty field."""
        return self.top[:1] == [""]

    @property
    def has_empty_field(self) -> bool:
        """Whether the file has that field, which is more telling than a row that is one short."""
        return any(row[0] == "" for row in self._table.rows[: self.first])

    @property
    def misfits(self) -> int:
        """How many of the first rows have more or fewer fields than the matrix has columns."""
        rows = zip(self.body[:SAMPLE], self._table.widths[self.first :], strict=False)
        return sum(len(row) > self.width or fields < self.right for row, fields in rows)

    def _describes(self, at: int) -> bool:
        """Whether a column holds text, or numbers under a heading such as ``site`` or ``year``."""
        name = field(self.top, at)
        is_named = len(name) > 1 and (IDENTIFIER.fullmatch(name) or COVARIATE.fullmatch(name))
        values = (field(row, at) for row in self.body[:SAMPLE])
        return at in self._text or bool(is_named and not set(values) <= {"", "0", "1"})

    def _text_at_left(self) -> int:
        """Labels run to the last of the first few columns of text that has entries after it."""
        if self._document.label_columns is not None:
            return self._document.label_columns
        width, left = max(map(len, self._sample)), 0
        for at in sorted(self._text):
            if at == left or (at <= left + 2 and at + 2 < width and not self._has_zeros(left, at)):
                left = at + 1
        return left

    def _has_zeros(self, start: int, stop: int) -> bool:
        return sum(text == "0" for row in self._sample for text in row[start:stop]) > 1

    def _has_top(self, start: int) -> bool:
        if self._document.header is not None:
            return self._document.header
        top, others = self._table.labels(start), self._table.rows[start + 1 :][:SAMPLE]
        fields = [text for text in top[max(self.left, 1) :] if text]
        used = {text for row in others for text in row[max(self.left, 1) :]}
        words = [text for text in fields if not is_number(text) and text not in used]
        if top[0] == "" or (not self.left and not is_entry(top[0])):
            return True
        if words and (len(words) == len(fields) or not all(map(is_entry, words))):
            numbers = [text for text in fields if is_number(text)]  # a row with a note or a slip
            is_data = len(set(numbers)) < len(numbers) or naturals(numbers) is None
            return not is_data and not all(text.lower() in _TRUTHS for text in words)
        if not fields or len(set(fields)) < len(fields):
            return False
        if self.left and IDENTIFIER.fullmatch(top[0]):
            return True
        if self.left and others and stem(top[0]) == stem(others[0][0]):
            return False
        verdict = _are_labels(top[self.left :], used)
        if verdict is None:
            cause = "the first row could hold the columns' labels or entries"
            self.doubts.append(Doubt(cause, "header", (True, False)))
        return bool(verdict)

    def _is_more_heading(self) -> bool:
        """Whether the row at `first` has a second line of labels, or pandas' name of the index."""
        row, below = self._table.rows[self.first], self._table.rows[self.first + 1 :][:SAMPLE]
        if all(not text.strip("-–") for text in row):  # a rule, or a row of units
            return True
        if not (fields := row[max(self.left, 1) :]):
            width = len(self._table.rows[self.first - 1])
            is_full = all(len(other) == width and "" not in other for other in below)
            return is_full and (
                (self._table.rows[self.first - 1][0] != "" and bool(IDENTIFIER.fullmatch(row[0])))
                or any("0" in other or "0.0" in other for other in below)
            )
        labels = [text for text in fields if text]
        if not any(map(is_number, labels)):
            return 2 * sum(map(is_entry, labels)) < len(labels)
        numbers = [text for text in labels if is_number(text)]
        is_unnamed = row[0] == "" and all(other[0] for other in below)
        return is_numbering(numbers) and len(numbers) > (1 if is_unnamed else 5)

    def _take_in_numbers(self) -> None:
        """Move `left` past the columns of numbers that label the rows, or describe them."""
        if self._document.label_columns is not None:
            return
        rows = [row for row in self.body[:SAMPLE] if not TOTAL.fullmatch(row[0])]
        while self.left < self.width - 1:
            name, column = field(self.top, self.left), [field(row, self.left) for row in rows]
            others = {text for row in rows for text in row[self.left + 1 :]}
            verdict: bool | None
            if self.left:
                is_numbered = len(column) > 5 and is_numbering(column)
                verdict = is_numbered or (
                    self.left not in self._text and self._describes(self.left)
                )
            else:
                verdict = (
                    self.has_corner
                    or bool(IDENTIFIER.fullmatch(name))
                    or _are_labels(column, others)
                )
            if verdict is None:
                cause = "the first column could hold the rows' labels or entries"
                self.doubts.append(Doubt(cause, "label_columns", (1, 0)))
                return
            if not verdict:
                break
            self.left += 1
        if self.top and (count := _measurements([row[self.left :] for row in rows])):
            cause = (
                f"the column {field(self.top, self.left)!r} could describe the rows, or be an edge"
            )
            self.doubts.append(Doubt(cause, "label_columns", (self.left + count, self.left)))

    def names(self) -> tuple[Row, list[int]]:
        """The rows' names and their columns: the first that tells the rows apart, words first."""
        if not self.left:
            return [str(number + 1) for number in range(len(self.body))], []
        places = range(min(self.left, self.width))
        for at in [at for at in places if at in self._text] or places:
            column = [field(row, at) for row in self.body]
            if self.left == 1 or len(set(column) - {""}) == len(column):
                return column, [at]
        return [" ".join(filter(None, row[: self.left])) for row in self.body], list(places)


def _measurements(rows: Sequence[Row]) -> int:
    """How many columns of other numbers stand before a block of nothing but 0 and 1."""
    columns = (set(map(value_of, column)) for column in zip(*rows, strict=False))
    kinds = "".join("p" if c <= {0, 1} else "?" if c & {0, 1} else "m" for c in columns)
    found = re.fullmatch("(m+)p{3,}", kinds)
    return len(found[1]) if found and len(rows) > 2 else 0


def _titles(rows: Sequence[Row], is_split_at_blanks: bool) -> int:
    """The number of title rows, above the columns' labels or, with none, above the entries."""
    for index, row in enumerate(rows[: min(_MOST_HEADINGS, len(rows) - 1)]):
        following = rows[index + 1]
        is_sentence = is_split_at_blanks and is_prose(" ".join(row))
        is_note = len(row) == 2 and row[0].endswith(":")
        is_over_labels = not any(map(is_number, following))
        fits = len(following) - 1 <= len(row) <= len(following) and not is_over_labels
        if is_number(row[0]) or not (len(row) == 1 or is_note or (is_sentence and not fits)):
            return index
    return max(0, min(_MOST_HEADINGS, len(rows) - 1))


def _below_words(rows: Sequence[Row], start: int) -> int:
    """The first row below `start` that has an entry. Those above it may be headings."""
    below = range(start + 1, min(len(rows), _MOST_HEADINGS))
    return next((i for i in below if any(map(is_entry, filter(None, rows[i][1:])))), start + 1)


def _text_columns(rows: Sequence[Row]) -> set[int]:
    """The columns that are mostly text. For the first, any text is enough."""
    balance: Counter[int] = Counter()
    for row in rows:
        for at, text in enumerate(row):
            balance[at] += -1 if is_number(text) else not is_entry(text)
    words = {row[0].lower() for row in rows if row[0] and not is_number(row[0])}
    has_numbers = any(is_number(row[0]) for row in rows)
    is_labelled = not all(map(is_entry, words)) if has_numbers else not words <= _TRUTHS.keys()
    return {at for at, lead in balance.items() if at and lead > 0} | ({0} if is_labelled else set())


def _are_labels(fields: Row, entries: set[str]) -> bool | None:
    """Whether a row or column of numbers labels the `entries`. None if that cannot be told."""
    numbers = naturals(fields)
    if numbers is None or len(numbers) < 2 or len(set(numbers)) < len(numbers):
        return False
    values = [value for text in entries if isinstance(value := value_of(text), float)]
    largest, is_rising = max(values, default=0.0), all(a < b for a, b in pairwise(numbers))
    if is_numbering(fields):
        stands_out = largest <= 1 < numbers[-1]
        return len(numbers) > 2 and (len(numbers) > 3 or stands_out or None)
    if min(numbers) > largest and (is_rising or largest <= 1):
        return len(numbers) > 2 or largest <= 1 or None
    is_odd = len(numbers) > 3 and (is_rising or (min(numbers) > 0 and max(numbers) > 3 * largest))
    return None if is_odd or (len(numbers) > 7 and "0" in entries and 0 not in numbers) else False

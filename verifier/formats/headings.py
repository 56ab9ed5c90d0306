"""Telling titles and column names from data, and picking columns."""

from collections import Counter
from collections.abc import Sequence

from verifier.formats.document import Document
from verifier.formats.table import Table, field
from verifier.formats.words import (
    SAMPLE,
    Row,
    is_column_names,
    is_column_word,
    is_integer,
    is_number,
    is_numbering,
    is_prose,
    names_members,
    stem,
)


def count_headings(document: Document, rows: Sequence[Row], numbers: Sequence[int]) -> int:
    """How many leading rows are titles or column names. Raises if that is truly unclear."""
    if document.header is False or not rows:
        return 0
    counts = Counter(text for row in rows for text in row)
    skipped = 0
    while skipped < min(len(rows) - 1, 3):
        verdict = _is_heading(document, rows, skipped, counts)
        if verdict is None:
            cause = "cannot tell whether this is a title or data. Give --header or --no-header."
            raise document.error(numbers[skipped], cause)
        if not verdict:
            break
        skipped += 1
    if document.header:
        return max(skipped, 1)
    stands_apart = (all(counts[f] == 1 and not is_number(f) for f in row) for row in rows)
    if not skipped and len(rows) > 4 and next(stands_apart) and not any(stands_apart):
        document.notice(f"read line {numbers[0]} as data; if it is a heading, give --header.")
    for index in range(skipped):
        if not is_column_names(rows[index]):
            document.notice(f"skipped line {numbers[index]} as a title; --no-header keeps it.")
    return skipped


def _is_heading(
    document: Document, rows: Sequence[Row], index: int, counts: Counter[str]
) -> bool | None:
    row = [text for text in rows[index] if text]
    rest = rows[index + 1 + (len(rows) > index + 2) :]  # the next may be a heading too
    own = Counter(row)
    if not row or any(counts[text] > own[text] and not is_integer(text) for text in row):
        return False
    if is_column_names(row):
        return not any(map(is_column_names, rows[index + 1 : index + 4]))
    is_open = document.guesses and index == 0 and not document.content.sheet.has_arrows
    if is_open and heads_names(row, rows[1:]):
        return True
    worded = sum(not is_number(text) for text in row)
    if 2 * worded > len(row) and all(is_number(f) for other in rest for f in other if f):
        return len(rest) > 1 or is_prose(" ".join(row))
    if not is_prose(" ".join(row)):
        return False
    if len(row) == 1 and not any(" " in text for other in rest for text in other):
        return True
    if document.header or any(is_prose(" ".join(other)) for other in rest[:20]):
        return bool(document.header) and index == 0
    return None


def heads_names(row: Row, body: Sequence[Row]) -> bool:
    """Whether `row` is ``gene1,gene2``, or pandas' ``0,1,2``, above names of another kind."""
    if len(body) < 2 or len(row) < 2 or len(row) != max(map(len, body)):
        return False
    if row[0] == "0" and is_numbering(row):
        numbers = [text for other in body for text in other if is_number(text)]
        are_whole = all(is_integer(text.removesuffix(".0")) for text in numbers)
        has_gaps = len(set(map(len, body))) > 1  # which is what makes pandas write 3 as 3.0
        return not numbers or (are_whole and has_gaps and not all(map(is_integer, numbers)))
    if "".join(row) in ("uv", "uvw", "ij", "ijk"):
        return all(len(text) > 1 for other in body for text in other)
    if not names_members(row) or max(map(len, row)) < 3 or _are_column_words(body[:SAMPLE]):
        return False
    stems = {stem(text) for text in row} | {text[:-1] for text in row if len(text) > 2}
    below = (text for other in body[:SAMPLE] for text in other if text)
    has_likes = any(names_members(other) and len(stem(other[0])) > 2 for other in body[:SAMPLE])
    return not has_likes and not any(stem(f) in stems or f[:-1] in stems for f in below)


def _are_column_words(rows: Sequence[Row]) -> bool:
    """Whether so many names could head a column that one more row of them means nothing."""
    names = {text for row in rows for text in row if text}
    return 5 * sum(map(is_column_word, names)) >= len(names)


def signs_of_an_edge(table: Table, index: int, places: Sequence[int]) -> int:
    """How many things suggest that a row is an edge, whose nodes are named as columns are.

    `places` are the columns that it would name. A true heading has nothing but titles above it,
    is as wide as the rows below it, and has words that they neither use nor resemble.
    """
    heading, above = table.heading(index), table.rows[:index]
    body = [row for row in table.rows[index + 1 :][:SAMPLE] if row != heading]
    widths = table.widths[index + 1 :][:SAMPLE]
    words = {text for row in above for text in row} | {heading[at] for at in places}
    return sum(
        (
            any(text in words for row in body for text in row if text.isalpha()),
            any(all(map(str.isalpha, row)) and (row[1:] or row[0].islower()) for row in above),
            any(len(row) > len(heading) for row in body)
            or 10 * sum(width < len(heading) for width in widths) > len(widths),
            _are_column_words([[field(row, at) for at in places] for row in body]),
        )
    )


def is_written_alike(table: Table, index: int, places: Sequence[int]) -> bool:
    """Whether a row and the names below it are bare words, so only their meaning sets it apart."""
    heading, body = table.heading(index), table.rows[index + 1 :][:SAMPLE]
    words = [heading[at] for at in places]
    names = {field(row, at) for row in body for at in places} - {""}
    cases = {word.islower() for word in words}
    alike = sum(name.isalpha() and name.islower() in cases for name in names)
    return all(map(str.isalpha, words)) and 2 * alike > len(names) - (not names)


def chosen_columns(document: Document) -> tuple[int, list[int]]:
    """The index of the first row of data, and the places of the ``--columns``."""
    table, asked = document.whole_table(), document.columns or ()
    for index, row in enumerate(table.rows[:6] if document.header is not False else ()):
        if set(asked) <= set(row) and not all(map(str.isdecimal, asked)):
            return index + 1, [table.heading(index).index(name) for name in asked]
    width = max(table.widths, default=0)
    if not asked or not set(asked) <= {str(place + 1) for place in range(width)}:
        first = ", ".join(map(repr, table.rows[0][:12])) if table.rows else "nothing"
        raise document.error(
            None,
            f"cannot find --columns {','.join(asked)}. Give numbers from 1 to {width}, or names "
            f"from the heading. The first row has {first}.",
        )
    skipped = count_headings(document, table.rows, table.numbers)
    return max(skipped, table.has_index), [int(place) - 1 for place in asked]


def first_fields_are_labels(rows: Sequence[Row]) -> bool:
    """Whether each row starts with a label such as e1, e2, e3, of another kind than the rest."""
    if len(rows) < 3 or not all(rows):
        return False
    labels = [row[0] for row in rows]
    counts = Counter(name for row in rows for name in row[1:])
    if len(set(labels)) < len(labels) or any(x in counts or x.lower() == x.upper() for x in labels):
        return False
    if counts and all(map(is_number, counts)):
        return any(len(row) > 2 for row in rows)
    stems = set(map(stem, labels))
    is_a_series = len(stems) == 1 and stems.isdisjoint(
        stem(x) for x in counts if x[-1:].isdecimal()
    )
    return is_a_series and any(len(row) > 2 for row in rows)

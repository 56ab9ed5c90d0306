"""Tables whose columns are the ends of edges: tail and head, or source and target."""

import re
from collections.abc import Iterator

from verifier.formats.document import Document, Evidence, Fit, Format
from verifier.formats.headings import (
    chosen_columns,
    count_headings,
    first_fields_are_labels,
    is_written_alike,
    signs_of_an_edge,
)
from verifier.formats.lists import is_list, members
from verifier.formats.sheet import ARROW, UNCLOSED_QUOTE
from verifier.formats.table import Table, field
from verifier.formats.words import SAMPLE, Row, is_number
from verifier.model import NamedHypergraph

_ENDING = r"([ _.]?(nodes?|id|name|node[ _.]?id))?"
_SOURCE = re.compile(f"#?(source|src|from){_ENDING}", re.IGNORECASE)
_FIRST = re.compile(f"#?(sources?|src|from|tails?|reactants?|substrates?){_ENDING}", re.IGNORECASE)
_SECOND = re.compile(f"(targets?|dst|to|heads?|products?){_ENDING}", re.IGNORECASE)
_USUAL = re.compile("source|src|from|target|dst|to|(tail|head|reactant|product)s?", re.IGNORECASE)


def named_ends(document: Document) -> tuple[int, int, int] | None:
    """The index of a heading that names the two ends, and the places of those columns."""
    table = document.content.table
    for index, row in enumerate(table.rows[:4] if document.header is not False else ()):
        if any(map(_FIRST.fullmatch, row)) and not any(map(ARROW.search, row)):
            row = table.heading(index)
            first, second = (
                [at for at, text in enumerate(row) if pattern.fullmatch(text)]
                for pattern in (_FIRST, _SECOND)
            )
            if second and _is_trusted(table, index, (first[0], second[0])):
                return index, first[0], second[0]
    return None


def _is_trusted(table: Table, index: int, places: tuple[int, int]) -> bool:
    """Whether the row is a heading, and not an edge whose nodes happen to have such names."""
    is_usual = all(_USUAL.fullmatch(table.heading(index)[at]) for at in places)
    is_alike = is_written_alike(table, index, places)
    return not is_alike or signs_of_an_edge(table, index, places) <= is_usual


def names_a_graph(document: Document) -> bool:
    """Whether the heading names a source and a target, each of which is one node."""
    if not (named := named_ends(document)):
        return False
    table, (index, first, _) = document.content.table, named
    has_lists = any(field(row, first).startswith(("[", "{")) for row in table.rows[index + 1 :][:9])
    return bool(_SOURCE.fullmatch(table.heading(index)[first])) and not has_lists


def read_source_target(document: Document) -> NamedHypergraph:
    """A graph from the columns that its heading names. Gephi's ``Directed`` makes a digraph."""
    table, pairs = document.whole_table(), _ends(document)
    start = len(table.rows) - len(pairs)
    for number, pair in zip(table.numbers[start:], pairs, strict=True):
        if not all(pair):
            raise document.error(
                number, "an edge needs both a source and a target. Remove the row."
            )
    if pairs and all("Directed" in row or "directed" in row[2:] for row in table.rows[start:]):
        return NamedHypergraph.from_sides(([[a], [b]] for a, b in pairs), directed=True)
    document.notice("read as an undirected graph; --format two-column makes it directed.")
    return NamedHypergraph.from_sides(([pair] for pair in pairs), directed=False)


def _recognize(document: Document) -> Iterator[Evidence]:
    if named_ends(document):
        if not names_a_graph(document):
            yield Evidence(Fit.MARKED, "its heading names the tails and the heads")
    elif not document.content.sheet.has_arrows and _has_two_lists(document):
        why = "each line has two lists, taken for tail and head, which --transpose exchanges"
        rows = [[row[0], *members(field(row, 1))] for row in document.content.sheet.rows(SAMPLE)]
        is_labelled = first_fields_are_labels(rows) or first_fields_are_labels(rows[1:])
        yield Evidence(Fit.PLAUSIBLE if is_labelled else Fit.CLEAR, why)


def _has_two_lists(document: Document) -> bool:
    """Whether each line is two lists with commas, rather than two names such as "Doe, Jo"."""
    sheet = document.content.sheet
    rows, marks = sheet.rows(SAMPLE), sheet.marks
    if all(len(row) == 2 and is_number(row[1]) for row in rows) and any("." in r[1] for r in rows):
        return False  # a list and its weight
    if all(len(row) <= 2 for row in rows) and any(
        re.fullmatch(r"\d+(, ?\d+)+", row[0]) and len(row) == 2 for row in rows
    ):
        return True
    if len(marks) != 2 or marks[1] != ",":
        return False
    mark, lines = marks[0], sheet.lines[len(sheet.lines) > 2 :]
    with_mark = sum(mark in line for line in lines)
    if any(line.count(mark) > 1 for line in lines) or 2 * with_mark <= len(lines):
        return False
    return not any(re.search(r", [^\W\d]\w", line) for line in lines)


def _read(document: Document) -> NamedHypergraph:
    """Read a list of tail nodes and a list of head nodes on each line."""
    pairs = _ends(document)
    if document.guesses and not named_ends(document):
        document.notice("read as directed, tails in column 1; --transpose makes those the heads.")
    has_brackets = all(is_list(side) for pair in pairs for side in pair if side)
    edges = (
        [members(side) if has_brackets else _between_commas(side) for side in pair]
        for pair in pairs
    )
    return NamedHypergraph.from_sides(edges, directed=True)


def _between_commas(side: str) -> Row:
    return [name.strip() for name in side.split(",") if name.strip()]


def _ends(document: Document) -> list[Row]:
    """The two fields of each row of data."""
    if document.columns:
        start, places = chosen_columns(document)
        if len(places) != 2:
            raise document.error(None, "--columns needs two columns, the tail's and the head's.")
        return [[field(row, at) for at in places] for row in document.whole_table().rows[start:]]
    if named := named_ends(document):
        rows, (heading, *places) = document.whole_table().rows, named
        if len(rows[heading]) > 2:
            document.notice("ignored the other columns, such as weights.")
        return [[field(row, at) for at in places] for row in rows[heading + 1 :]]
    sheet = document.content.sheet
    if sheet.open_quote:
        raise document.error(sheet.open_quote, UNCLOSED_QUOTE)
    rows = sheet.rows()
    if sheet.marks == [","] and all(len(x.split()) == 2 and ", " not in x for x in sheet.lines):
        rows = [[*map(sheet.name, x.split())] for x in sheet.lines]  # the commas are the lists' own
    skipped = count_headings(document, rows, sheet.numbers)
    for row, number in zip(rows[skipped:], sheet.numbers[skipped:], strict=True):
        if len(row) > 2:
            raise document.error(number, "expected two columns, the tail's nodes and the head's.")
    return [[*row, ""][:2] for row in rows[skipped:]]


TWO_COLUMN = Format("two-column", "a column of tails and a column of heads", _recognize, _read)

"""Tables whose columns are the ends of edges: tail and head, or source and target."""

import re

from verifier.formats.sheet import Row, Sheet
from verifier.model import NamedHypergraph

_FIRST = re.compile("source|src|from|tails?|reactants?", re.IGNORECASE)
_SECOND = re.compile("target|dst|to|heads?|products?", re.IGNORECASE)


def named_ends(sheet: Sheet) -> tuple[int, int, int] | None:
    """The index of a header that names the two ends, and the places of those columns."""
    for index, row in enumerate(sheet.rows(4) if sheet.header is not False else ()):
        first, second = (
            [i for i, c in enumerate(row) if p.fullmatch(c)] for p in (_FIRST, _SECOND)
        )
        if first and second and "->" not in sheet.lines[index]:
            return index, first[0], second[0]
    return None


def read_source_target(sheet: Sheet) -> NamedHypergraph:
    """Read a graph from the columns that its header names. Gephi's ``Directed`` makes a digraph."""
    rows = sheet.rows()
    pairs = _ends(sheet, rows)
    start = len(rows) - len(pairs)
    for index, pair in enumerate(pairs, start):
        if not all(pair):
            raise sheet.error(index, "an edge needs both a source and a target. Remove the row.")
    if pairs and all("Directed" in row for row in rows[start:]):
        return NamedHypergraph.from_sides(([[a], [b]] for a, b in pairs), directed=True)
    sheet.notice("read as an undirected graph; --format two-column makes it directed.")
    return NamedHypergraph.from_sides(([pair] for pair in pairs), directed=False)


def read_two_columns(sheet: Sheet) -> NamedHypergraph:
    """Read a list of tail nodes and a list of head nodes on each line."""
    edges = (
        [[name.strip() for name in sheet.name(side).split(",") if name.strip()] for side in pair]
        for pair in _ends(sheet, sheet.rows())
    )
    return NamedHypergraph.from_sides(edges, directed=True)


def _ends(sheet: Sheet, rows: list[Row]) -> list[Row]:
    """The two cells of each data row."""
    if named := named_ends(sheet):
        header, *places = named
        if len(rows[header]) > 2:
            sheet.notice("ignored the other columns, such as weights.")
        return [[row[at] if at < len(row) else "" for at in places] for row in rows[header + 1 :]]
    if sheet.marks() == [","] and all(len(x.split()) == 2 and ", " not in x for x in sheet.lines):
        rows = [line.split() for line in sheet.lines]  # the commas are the lists' own
    skipped = sheet.count_headers(rows)
    for index in range(skipped, len(rows)):
        if len(rows[index]) > 2:
            raise sheet.error(index, "expected two columns, the tail's nodes and the head's.")
    return [[*row, ""][:2] for row in rows[skipped:]]

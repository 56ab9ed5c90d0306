"""A matrix, from a file or from memory, as a hypergraph or as a graph."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import isfinite
from typing import Any

from verifier.formats.document import Document
from verifier.model import NamedHypergraph

Value = float | str
"""A number, or the text of an entry that is none."""
Entry = tuple[int, int, Value]

MISSING = re.compile(r"na|n/a|nan|null|none|\?", re.IGNORECASE)
COVER_CODE = re.compile(r"[+r]|2[abm]|[<>] ?\d[\d.,]*%?|\d[\d.,]* ?%", re.IGNORECASE)
"""Braun-Blanquet's signs, and percentages: present, in no countable amount."""


@dataclass(frozen=True)
class Matrix:
    """The labels of the rows and of the columns, and the entries that are not 0, row by row."""

    rows: Sequence[Hashable]
    columns: Sequence[Hashable]
    entries: list[Entry]
    lines: Sequence[int] | None = None
    """Where each row is in the file."""

    def transposed(self) -> Matrix:
        """Rows and columns exchanged."""
        return Matrix(self.columns, self.rows, [(j, i, value) for i, j, value in self.entries])

    def without(self, rows: Collection[int]) -> Matrix:
        """The matrix less some rows."""
        if not rows:
            return self
        kept = [i for i in range(len(self.rows)) if i not in rows]
        place = {i: at for at, i in enumerate(kept)}
        entries = [(place[i], j, value) for i, j, value in self.entries if i in place]
        lines = self.lines and [self.lines[i] for i in kept]
        return Matrix([self.rows[i] for i in kept], self.columns, entries, lines)

    @property
    def is_symmetric(self) -> bool:
        """Whether it equals its transpose."""
        return set(self.entries) == set(self.transposed().entries)


def resembles_matrix(rows: Sequence[Any]) -> bool:
    """Whether lists that are given as edges are of one length, and mostly repeat 0 and 1."""
    if len(rows) < 2 or not all(isinstance(row, list | tuple) for row in rows):
        return False
    if any(len(row) != len(rows[0]) for row in rows) or len(rows[0]) < 3:
        return False
    values = [value for row in rows[:200] for value in row]
    return all(value in (0, 1) for value in values) or 2 * values.count(0) > len(values)


def why_a_graph(matrix: Matrix) -> str | None:
    """What makes a matrix look like a graph's adjacency matrix, if anything does."""
    if not 1 < len(matrix.rows) == len(matrix.columns):
        return None
    rows, columns = (set(map(_bare_label, labels)) for labels in (matrix.rows, matrix.columns))
    are_numbered = [all(map(str.isdecimal, labels)) for labels in (rows, columns)]
    if not any(are_numbered):
        return "its rows and columns have the same labels" if rows == columns else None
    if not matrix.entries or any(isinstance(v, str) or v < 0 for _, _, v in matrix.entries):
        return None
    is_hollow = all(i != j for i, j, _ in matrix.entries)
    if matrix.is_symmetric and (is_hollow or all(are_numbered)):
        return "it is square and symmetric"
    return "it is square, with zeros on its diagonal" if is_hollow and len(rows) > 3 else None


def note_if_square(document: Document, matrix: Matrix) -> None:
    """Say that a square matrix is taken for incidences, unless its labels show that it is that."""
    is_numbered = (
        all(_bare_label(x).isdecimal() for x in a) for a in (matrix.rows, matrix.columns)
    )
    if why := why_a_graph(matrix):
        document.notice(f"read as an incidence matrix, though {why}, as in a graph's.")
    elif 1 < len(matrix.rows) == len(matrix.columns) and any(is_numbered):
        document.notice("it is square, and read as an incidence matrix, not as a graph's.")


def _bare_label(label: Hashable) -> str:
    """A label less what R does to a column's name: dots for blanks, X or V before a number."""
    bare = re.sub(r"^[XV](?=\d+$)|[\W_]", "", str(label))
    return bare.lower() if len(bare) > 1 else bare  # nodes a, b, c are often in edges A, B, C


def as_hypergraph(document: Document, matrix: Matrix) -> NamedHypergraph:
    """A row for each node, a column for each edge. If any entry is negative, those are tails."""
    _require_distinct_rows(document, matrix)
    edges: list[list[list[int]]] = [[[], []] for _ in matrix.columns]
    for i, j, count in whole_numbers(document, matrix):
        edges[j][count > 0] += [i] * abs(count)
    directed = any(tail for tail, _ in edges)
    if directed:
        document.notice("read negative entries as tails and positive ones as heads.")
    labels = matrix.columns
    unique = tuple(labels) if len(set(labels)) == len(labels) and "" not in labels else None
    sides = tuple(tuple(map(tuple, edge[not directed :])) for edge in edges)
    return NamedHypergraph(tuple(matrix.rows), sides, directed, unique)


def as_graph(document: Document, matrix: Matrix) -> NamedHypergraph:
    """A row and a column for each node. It is undirected if symmetric, or else row to column."""
    if len(matrix.rows) != len(matrix.columns):
        shape = f"{len(matrix.rows):,} rows and {len(matrix.columns):,} columns"
        raise document.error(None, f"an adjacency matrix is square, but this has {shape}.")
    _require_distinct_rows(document, matrix)
    place = {_bare_label(label): i for i, label in enumerate(matrix.rows)}
    order = [place.get(_bare_label(label), -1) for label in matrix.columns]
    if sorted(order) == list(range(len(order))):
        matrix = replace(matrix, entries=[(i, order[j], value) for i, j, value in matrix.entries])
    counts = list(whole_numbers(document, matrix))
    directed = set(counts) != {(j, i, count) for i, j, count in counts}
    edges: list[tuple[tuple[int, ...], ...]] = []
    for i, j, count in counts:
        if count < 0:
            raise document.error(_line(matrix, i), "an adjacency matrix has no negative entries.")
        if directed or i <= j:
            edges += [((i,), (j,)) if directed else ((i, j),)] * count
    if directed:
        document.notice("it is not symmetric, so read as directed, from row to column.")
    return NamedHypergraph(tuple(matrix.rows), tuple(edges), directed)


def in_order_of_use(data: NamedHypergraph) -> NamedHypergraph:
    """The nodes numbered as they first appear in the edges, as in every other kind of file."""
    used = dict.fromkeys(node for edge in data.edges for side in edge for node in side)
    return data.renumbered([*(data.names[node] for node in used), *data.isolated])


def _require_distinct_rows(document: Document, matrix: Matrix) -> None:
    seen: Counter[Hashable] = Counter()
    for i, name in enumerate(matrix.rows):
        seen[name] += 1
        if seen[name] > 1:
            fault = "several rows have no label" if name == "" else f"{name!r} has a row already"
            cause = f"{fault}. Give each node one row, and its own name."
            raise document.error(_line(matrix, i), cause)


def whole_numbers(document: Document, matrix: Matrix) -> Iterator[tuple[int, int, int]]:
    """The entries as whole numbers other than 0."""
    total = missing = largest = 0
    for i, j, value in matrix.entries:
        if isinstance(value, float) and isfinite(value):
            count = (1 if value > 0 else -1) if document.presence else int(value)
            is_read = document.presence or count == value
        else:
            count = int(bool(COVER_CODE.fullmatch(str(value))))
            is_read = document.presence and bool(count or MISSING.fullmatch(str(value)))
            missing += not count
        if not is_read:
            raise document.error(_line(matrix, i), _complaint(value, matrix.columns[j]))
        total, largest = total + abs(count), max(largest, abs(count))
        document.require_incidences(total, _line(matrix, i))
        if count:
            yield i, j, count
    if missing:
        document.notice(f"read the missing entries, {missing:,} in all, as absences.")
    if largest > 1:
        document.notice("read entries above 1 as multiplicities; --presence counts each once.")


def _complaint(value: Value, column: Hashable) -> str:
    entry = f"the entry {str(value)[:40]!r} in the column {column!r}"
    if MISSING.fullmatch(str(value)):
        return f"{entry} is missing. Fill it in, or give --presence, which takes it for an absence."
    if COVER_CODE.fullmatch(str(value)) or (isinstance(value, float) and isfinite(value)):
        return f"{entry} is not a whole number. --presence reads any above 0 as one incidence."
    return f"{entry} is not a number. Correct it; a column of labels belongs at the left."


def _line(matrix: Matrix, row: int) -> int | None:
    return matrix.lines[row] if matrix.lines else None

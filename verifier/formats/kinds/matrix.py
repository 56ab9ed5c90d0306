"""Matrices in text: a row for each node, and a column for each edge or, in a graph's, each node."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from verifier.errors import InputError
from verifier.formats.document import Document, Evidence, Fit, Format, as_flags
from verifier.formats.kinds.matrix_evidence import weigh_matrix
from verifier.formats.kinds.matrix_layout import Layout, value_of
from verifier.formats.kinds.matrix_market import is_matrix_market, parse_matrix_market
from verifier.formats.matrices import (
    Entry,
    Matrix,
    Value,
    as_graph,
    as_hypergraph,
    in_order_of_use,
    note_if_square,
    why_a_graph,
)
from verifier.formats.table import field
from verifier.formats.totals import without_totals
from verifier.formats.words import is_number
from verifier.model import NamedHypergraph

_THOUSANDS = re.compile(r"[1-9]\d{0,2}(,\d{3})+")


def _recognize(document: Document) -> Iterator[Evidence]:
    """Propose the matrix and, if it looks like a graph's, that too."""
    sheet = document.content.sheet
    if (
        sheet.has_arrows
        or sheet.has_brackets
        or document.columns
        or not document.content.table.rows[1:]
    ):
        return
    if evidence := weigh_matrix(Layout(document)):
        yield from _readings(document, evidence) if evidence.fit > Fit.HINTED else [evidence]


def _readings(document: Document, evidence: Evidence) -> Iterator[Evidence]:
    """One reading for each answer to the doubts about the layout."""
    if doubts := Layout(document.given(**evidence.flags)).doubts:
        cause, option, values = doubts[0]
        for value in values:
            flags = {**evidence.flags, option: value}
            yield from _readings(document, Evidence(evidence.fit, cause, flags))
        return
    with suppress(InputError):  # reading says what is wrong
        matrix = _parse(document.given(**evidence.flags))
        has_fractions = any(isinstance(v, float) and v % 1 for _, _, v in matrix.entries)
        if has_fractions and evidence.fit is Fit.PLAUSIBLE and not document.presence:
            evidence = replace(evidence, flags={**evidence.flags, "presence": True})
        if why := why_a_graph(matrix):
            yield replace(evidence, why=why, instead="adjacency")
    yield evidence


def _parse(document: Document) -> Matrix:
    """The labels and entries, less the totals."""
    if is_matrix_market(document):
        return parse_matrix_market(document)
    table = document.whole_table()
    if not table.rows:
        return Matrix([], [], [])
    layout = Layout(document)
    if layout.doubts:
        cause, option, values = layout.doubts[0]
        cures = " or ".join(as_flags(**{option: value}) for value in values)
        raise document.error(None, f"{cause}. Give {cures}.")
    if layout.footnotes:
        document.notice(f"skipped the notes from line {table.numbers[-layout.footnotes]} on.")
    left, right, lines = layout.left, layout.right, table.numbers[layout.first :]
    if left >= right and layout.body and layout.width > 1:
        raise document.error(None, "every column holds labels, so there are no entries.")
    has_gaps = any("" in row[left:] for row in layout.body)
    entries: list[Entry] = []
    for i, (row, width) in enumerate(zip(layout.body, table.widths[layout.first :], strict=False)):
        if len(row) > layout.width or (width < right and not has_gaps):
            cause = f"expected {right - left} entries, but there are {max(len(row) - left, 0)}."
            raise document.error(lines[i], cause)
        for j, text in enumerate(row[left:right]):
            if text != "0" and (value := _value(text, table.mark)):
                entries.append((i, j, value))
    names, named_by = layout.names()
    for at in (*range(min(left, layout.width)), *range(right, layout.width)):
        label = repr(field(layout.top, at) or at + 1)
        if at not in named_by:
            document.notice(f"read the column {label} as labels, not as an edge.")
        elif not layout.has_corner and len(named_by) == 1 and all(map(is_number, names)):
            document.notice(f"read the column {label} as the nodes' names, not as an edge.")
    if layout.top and all(map(is_number, layout.top)) and document.header is None:
        document.notice("read the first row as the columns' labels; --no-header keeps it.")
    labels = [field(layout.top, at) if layout.top else at - left + 1 for at in range(left, right)]
    return without_totals(document, Matrix(names, labels, entries, lines))


def _value(text: str, mark: str | None) -> Value:
    """Where commas part the fields, they are no decimal mark: 1,200 is a whole number."""
    return value_of(text.replace(",", "") if mark == "," and _THOUSANDS.fullmatch(text) else text)


def _read_incidences(document: Document) -> NamedHypergraph:
    matrix = _parse(document)
    if document.guesses:
        note_if_square(document, matrix)
    return in_order_of_use(as_hypergraph(document, matrix))


def _read_adjacencies(document: Document) -> NamedHypergraph:
    return as_graph(document, _parse(document))


MATRIX = Format("matrix", "an incidence matrix", _recognize, _read_incidences)
ADJACENCY = Format("adjacency", "a graph's adjacency matrix", lambda _: (), _read_adjacencies)
"""It is proposed by the formats that hold a matrix."""

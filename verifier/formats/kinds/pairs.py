"""Tables with an incidence on each row: a node, an edge, and perhaps a direction or a count."""

import csv
import io
import re
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace

from verifier.formats.document import Document, Format
from verifier.formats.headings import chosen_columns, count_headings
from verifier.formats.kinds.edge_list import names_as_text
from verifier.formats.kinds.matrix_layout import is_entry, value_of
from verifier.formats.kinds.pair_columns import (
    SIDES,
    direction_column,
    find_heading,
    place_of,
    recognize_pairs,
)
from verifier.formats.lists import as_lists
from verifier.formats.matrices import Matrix, whole_numbers
from verifier.formats.table import field
from verifier.formats.words import (
    ATTRIBUTE,
    COUNT,
    EDGE,
    NODE,
    Row,
    is_column_names,
    is_integer,
    is_plural,
)
from verifier.model import NamedHypergraph

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "'")
"""A spreadsheet would run a field that starts so, unless an apostrophe comes first."""

_DIRECTION = re.compile("direction|side", re.IGNORECASE)
_VALUE = re.compile("value", re.IGNORECASE)


@dataclass(frozen=True)
class _Columns:
    """The index of the first row of data, the heading, and the place of each column."""

    start: int
    heading: Row
    node: int
    edge: int
    direction: int | None = None
    count: int | None = None


def _read(document: Document) -> NamedHypergraph:
    """A node alone is isolated, and an edge alone is empty."""
    table, at = document.whole_table(), _find_columns(document)
    is_own = document.content.written_as == "pairs"  # its names are taken as they stand
    kept = [i for i in range(at.start, len(table.rows)) if is_own or table.rows[i] != at.heading]
    rows, lines = [table.rows[i] for i in kept], [table.numbers[i] for i in kept]
    counts = _counts(document, at, rows, lines)
    used = {at.node, at.edge, at.direction, at.count if counts else None}
    used.add(0 if table.has_index else None)
    if any(text for row in rows for place, text in enumerate(row) if place not in used):
        document.notice("ignored the other columns, such as weights.")
    if any(" # " in text for row in rows for text in row) and not is_own:
        document.notice("read # as part of the names, since CSV has no comments.")
    nodes: dict[Hashable, None] = {}
    edges: dict[Hashable, list[list[Hashable]]] = {}
    directed = at.direction is not None
    for index, (members, labels) in enumerate(_names(document, at, rows, is_own)):
        side = field(rows[index], at.direction)
        if directed and members and labels and side.lower() not in SIDES:
            raise document.error(lines[index], f"the direction is {side!r}. Write tail or head.")
        count = counts[index] if counts else 1
        for label in labels:
            if label not in edges:
                edges[label] = [[] for _ in range(1 + directed)]
            edges[label][SIDES.get(side.lower(), 0)] += members * count
        if not labels or not count:
            nodes.update(dict.fromkeys(members))
    return NamedHypergraph.from_sides(edges.values(), directed, nodes, edges)


def _find_columns(document: Document) -> _Columns:
    table = document.content.table
    if document.columns:
        start, places = chosen_columns(document)
        if len(places) not in (2, 3):
            cause = "--columns needs the node's column, the edge's and, if wanted, a count's."
            raise document.error(None, cause)
        heading = table.heading(start - 1) if start else []
        at = _Columns(start, heading, places[0], places[1], None, places[2] if places[2:] else None)
    elif named := find_heading(document):
        at = _Columns(named.index + 1, named.row, named.node, named.edge)
    else:
        start, first = _count_headings(document), int(table.has_index)
        heading = table.heading(start - 1) if start else []
        if table.rows[start:] and all(len(row) < 2 for row in table.rows[start:]):
            raise document.error(table.numbers[start], "expected two columns, a node and an edge.")
        is_turned = EDGE.fullmatch(field(heading, first)) or NODE.fullmatch(
            field(heading, first + 1)
        )
        at = _Columns(start, heading, first + bool(is_turned), first + (not is_turned))
    others = ["" if place in (at.node, at.edge) else name for place, name in enumerate(at.heading)]
    direction = place_of(others, _DIRECTION)
    if direction is None:
        direction = direction_column(table.rows[at.start :])
    count = at.count if document.columns else place_of(others, COUNT)
    if count is None and not document.columns:
        count = _entries_column(table.rows[at.start :], at, others)
    return replace(at, direction=direction, count=count)


def _entries_column(rows: list[Row], at: _Columns, others: Row) -> int | None:
    """The column that holds the entries, if the table is a matrix in long form."""
    if "0" in others:  # pandas' name for what stack() and size() give
        return others.index("0")
    named = [p for p, name in enumerate(others) if name and not ATTRIBUTE.fullmatch(name)]
    value = place_of(others, _VALUE)
    place = named[0] if value is None and len(named) == 1 else value
    if place is None:
        return None
    has_zeros = any(value_of(field(row, place) or "1") == 0 for row in rows)
    nodes, edges = ({field(row, p) for row in rows} for p in (at.node, at.edge))
    is_grid = min(len(nodes), len(edges)) > 1 and len(nodes) * len(edges) == len(rows)
    return place if has_zeros + is_grid + (value is not None) > 1 else None


def _counts(
    document: Document, at: _Columns, rows: list[Row], lines: list[int]
) -> list[int] | None:
    """How many incidences each row stands for, if a column says so."""
    if (place := at.count) is None:
        return None
    texts = [field(row, place) or "1" for row in rows]
    values = list(map(value_of, texts))
    if not document.columns:
        is_odd = any(isinstance(value, float) and value < 0 for value in values)
        is_weights = all(isinstance(v, float) and v for v in values) and any(
            isinstance(value, float) and not value.is_integer() for value in values
        )
        if is_odd or is_weights or not all(map(is_entry, texts)):
            return None
    name = field(at.heading, place) or place + 1
    document.notice(f"read the column {name!r} as counts.")
    column = Matrix(range(len(rows)), [name], [(i, 0, v) for i, v in enumerate(values) if v], lines)
    counts = [0] * len(rows)
    for index, _, count in whole_numbers(document, column):
        if count < 0:
            raise document.error(lines[index], "a count cannot be negative.")
        counts[index] = count
    return counts


def _names(
    document: Document, at: _Columns, rows: list[Row], is_own: bool
) -> Iterator[tuple[Row, Row]]:
    """The nodes and the edges of each row. Either column may hold lists."""
    nodes, edges = ([_unguarded(field(row, place)) for row in rows] for place in (at.node, at.edge))
    lists: list[list[Row]] = []
    for place, column, other in ((at.node, nodes, edges), (at.edge, edges, nodes)):
        name = field(at.heading, place)
        is_keyed = len(set(other)) == len(other) and (place == at.node or is_plural(name))
        if not is_own and (found := as_lists(column, is_plural(name), is_keyed)):
            document.notice(f"read the fields of the column {name or place + 1!r} as lists.")
            lists.append(found)
            continue
        gaps = ("",) if is_own or not _has_r_gaps(document) else ("", "NA")
        lists.append([[] if text in gaps else [text] for text in column])
    document.require_incidences(sum(len(a) * len(b) for a, b in zip(*lists, strict=True)))
    return zip(lists[0], lists[1], strict=True)


def _has_r_gaps(document: Document) -> bool:
    """Whether NA is R's mark for a gap: it stands bare in a file that quotes its names."""
    text = document.content.text
    return text.startswith('"') and '"NA"' not in text


def _count_headings(document: Document) -> int:
    table = document.content.table
    rows = table.rows
    skipped = max(count_headings(document, rows, table.numbers), table.has_index)
    first, others = rows[skipped : skipped + 1], rows[skipped + 1 :]
    is_settled = skipped and (table.has_index or is_column_names(rows[skipped - 1]))
    if (
        document.header is None
        and len(others) > 3
        and not is_settled
        and not any(
            a == b or is_integer(a) for row in others for a, b in zip(first[0], row, strict=False)
        )
    ):
        raise document.error(
            table.numbers[skipped],
            "cannot tell whether these are column names or data. Give --header or --no-header.",
        )
    return skipped


def write_pairs(data: NamedHypergraph) -> str:
    """A CSV with a line for each incidence, isolated node and empty edge."""
    names = [guarded(text) for text in names_as_text(data.names)]
    labels = names_as_text(data.edge_names or tuple(range(1, len(data.edges) + 1)))
    output = io.StringIO()
    output.write("node,edge,direction\n" if data.directed else "node,edge\n")
    writer = csv.writer(output, quoting=csv.QUOTE_ALL, lineterminator="\n")
    for label, edge in zip(map(guarded, labels), data.edges, strict=True):
        for side, members in zip(SIDES, edge, strict=False):
            writer.writerows((names[node], label, side)[: 2 + data.directed] for node in members)
        if not any(edge):
            writer.writerow(("", label))
    writer.writerows((guarded(str(name)), "") for name in data.isolated)
    return output.getvalue()


def guarded(text: str) -> str:
    """A field that a spreadsheet will show as text, and never run as a formula."""
    return "'" + text if text.startswith(FORMULA_STARTS) else text


def _unguarded(field: str) -> str:
    return field[1:] if field.startswith("'") and field[1:].startswith(FORMULA_STARTS) else field


PAIRS = Format("pairs", "pairs of a node and an edge", recognize_pairs, _read)

"""An incidence a line: node/edge pairs, and KONECT's form of them."""

import csv
import io
import re
from collections.abc import Hashable

from verifier.formats.edge_list import names_as_text
from verifier.formats.sheet import FORMULA_STARTS, Row, Sheet, is_column_names, is_integer
from verifier.model import NamedHypergraph

_NODE = re.compile(
    r"(node|vertex|member|person|author|user|actor)s?([ _-]?(id|name))?", re.IGNORECASE
)
_EDGE = re.compile(r"((hyper)?edge|group|paper|item|event)s?([ _-]?(id|name))?", re.IGNORECASE)
_DIRECTION = re.compile("direction|side", re.IGNORECASE)
_SIDES = {"tail": 0, "head": 1}


def pair_columns(row: Row) -> tuple[int, int, int | None] | None:
    """The places of the node, the edge and the direction, if `row` names those columns."""
    node, edge, direction = (
        next((i for i, cell in enumerate(row) if pattern.fullmatch(cell)), None)
        for pattern in (_NODE, _EDGE, _DIRECTION)
    )
    return None if node is None or edge is None else (node, edge, direction)


def direction_column(rows: list[Row]) -> int | None:
    """The place, after the second, of a column that holds nothing but tail and head."""
    for at in range(2, max(map(len, rows[:10]), default=0)):
        if {row[at].lower() for row in rows if row[at:] and row[at]} in (
            {*_SIDES},
            {"tail"},
            {"head"},
        ):
            return at
    return None


def read_pairs(sheet: Sheet) -> NamedHypergraph:
    """Read node/edge pairs. A node alone is isolated, and an edge alone is empty."""
    rows = sheet.rows()
    named = (
        [] if sheet.header is False else [i for i, row in enumerate(rows[:4]) if pair_columns(row)]
    )
    skipped = named[0] + 1 if named else _count_headers(sheet, rows)
    node_at, edge_at, direction_at = (named and pair_columns(rows[skipped - 1])) or (0, 1, None)
    if direction_at is None:
        direction_at = direction_column(rows[skipped:])
    used = 2 if direction_at is None else 3
    if any(len(row) > used for row in rows[skipped:]):
        sheet.notice("ignored the other columns, such as weights.")
    if rows[skipped:] and not named and all(len(row) < 2 for row in rows[skipped:]):
        raise sheet.error(skipped, "expected two columns, a node and an edge.")
    nodes: dict[Hashable, None] = {}
    edges: dict[Hashable, list[list[Hashable]]] = {}
    for index in range(skipped, len(rows)):
        node, edge, direction = (
            _unguarded(rows[index][at]) if at is not None and at < len(rows[index]) else ""
            for at in (node_at, edge_at, direction_at)
        )
        if edge and edge not in edges:
            edges[edge] = [[] for _ in range(used - 1)]
        if node and edge:
            if direction_at is not None and direction.lower() not in _SIDES:
                raise sheet.error(index, f"the direction is {direction!r}. Write tail or head.")
            edges[edge][_SIDES.get(direction.lower(), 0)].append(node)
        elif node:
            nodes[node] = None
    return NamedHypergraph.from_sides(edges.values(), direction_at is not None, nodes, edges)


def read_konect(sheet: Sheet) -> NamedHypergraph:
    """Read KONECT's columns: node and edge if bipartite, or else the two ends of a graph's edge."""
    kind, rows = konect_kind(sheet) or "bip", sheet.rows()
    skipped = sheet.count_headers(rows)
    edges: dict[str, list[str]] = {}
    for index in range(skipped, len(rows)):
        row = rows[index]
        if len(row) < 2 or not (is_integer(row[0]) and is_integer(row[1])):
            raise sheet.error(index, "expected two whole numbers. For names, use --format pairs.")
        edges.setdefault(row[1], []).append(row[0])
    if any(len(row) > 2 for row in rows[skipped:]):
        sheet.notice("ignored the weights and times after the second column.")
    sizes = (re.fullmatch(r"%\s*(\d+)\s+\d+\s+\d+", comment) for comment in sheet.comments[:2])
    if (stated := next(filter(None, sizes), None)) and int(stated[1]) != len(rows) - skipped:
        sheet.notice(f"its header promises {stated[1]} lines, but it has {len(rows) - skipped}.")
    if kind == "bip":
        return NamedHypergraph.from_sides(([m] for m in edges.values()), False, edge_names=edges)
    ends = ([row[:1], row[1:2]] if kind == "asym" else [row[:2]] for row in rows[skipped:])
    return NamedHypergraph.from_sides(ends, directed=kind == "asym")


def konect_kind(sheet: Sheet) -> str | None:
    """``bip``, ``sym`` or ``asym``, if the file starts as KONECT's do."""
    kinds = (re.match(r"%\s*(bip|sym|asym)\b", comment) for comment in sheet.comments[:4])
    return next((kind[1] for kind in kinds if kind), None)


def write_pairs(data: NamedHypergraph) -> str:
    """A CSV with a line for each incidence, isolated node and empty edge."""
    names = [guarded(text) for text in names_as_text(data.names)]
    labels = names_as_text(data.edge_names or tuple(range(1, len(data.edges) + 1)))
    output = io.StringIO()
    output.write("node,edge,direction\n" if data.directed else "node,edge\n")
    writer = csv.writer(output, quoting=csv.QUOTE_ALL, lineterminator="\n")
    for label, edge in zip(map(guarded, labels), data.edges, strict=True):
        for side, members in zip(_SIDES, edge, strict=False):
            writer.writerows((names[node], label, side)[: 2 + data.directed] for node in members)
        if not any(edge):
            writer.writerow(("", label))
    writer.writerows((guarded(str(name)), "") for name in data.isolated)
    return output.getvalue()


def guarded(text: str) -> str:
    """A cell that a spreadsheet will show as text, and never run as a formula."""
    return "'" + text if text.startswith(FORMULA_STARTS) else text


def _unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and cell[1:].startswith(FORMULA_STARTS) else cell


def _count_headers(sheet: Sheet, rows: list[Row]) -> int:
    skipped = sheet.count_headers(rows)
    first, others = rows[skipped : skipped + 1], rows[skipped + 1 :]
    unsure = (
        sheet.header is None
        and len(others) > 3
        and not (skipped and is_column_names(rows[skipped - 1]))
    )
    if unsure and not any(
        a == b or is_integer(a) for row in others for a, b in zip(first[0], row, strict=False)
    ):
        raise sheet.error(
            skipped,
            "cannot tell whether these are column names or data. Give --header or --no-header.",
        )
    return skipped

"""Which columns of a table hold the nodes and the edges, by its heading or by its contents."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from verifier.formats.document import Document, Evidence, Fit
from verifier.formats.headings import is_written_alike, signs_of_an_edge
from verifier.formats.kinds.columns import named_ends
from verifier.formats.lists import is_list
from verifier.formats.sheet import ARROW
from verifier.formats.table import field
from verifier.formats.words import (
    ATTRIBUTE,
    COUNT,
    EDGE,
    GROUP,
    MEMBER,
    NODE,
    SAMPLE,
    THING,
    Row,
    distinct,
    is_column_names,
    is_number,
    is_numbering,
    is_plural,
    names_members,
    stem,
)

SIDES = {"tail": 0, "head": 1}
_ANYTHING = ("id", "name")
_USUAL = [
    re.compile(f"(?!(nodes|members)$)({words})s?([ _-]?(id|name))?", re.IGNORECASE)
    for words in (
        "node|vertex|member|person|author|user|actor",
        "edge|hyperedge|group|paper|item|event",
    )
]
"""The commonest words for the two columns. They win over others, and are trusted further."""


@dataclass(frozen=True)
class Heading:
    """A row of column names, its `index` among the rows, and the places of two of the columns."""

    row: Row
    index: int
    node: int
    edge: int

    @property
    def is_explicit(self) -> bool:
        """Whether it has the very words node and edge."""
        return bool(NODE.fullmatch(self.row[self.node]) and EDGE.fullmatch(self.row[self.edge]))


def place_of(row: Row, *patterns: re.Pattern[str], but: int | None = None) -> int | None:
    """The first column that the first pattern names, or failing that the second, and so on."""
    places = (
        at for p in patterns for at, text in enumerate(row) if at != but and p.fullmatch(text)
    )
    return next(places, None)


def pair_places(row: Row) -> tuple[int, int] | None:
    """The places of the node and the edge, if `row` names both."""
    usual = _USUAL if all(any(map(words.fullmatch, row)) for words in _USUAL) else []
    node = place_of(row, NODE, *usual[:1], MEMBER, THING)
    edge = place_of(row, EDGE, *usual[1:], GROUP, THING, but=node)
    named = [at for at, text in enumerate(row) if text and not ATTRIBUTE.fullmatch(text)]
    if len(named) == 2 and (node is None) != (edge is None):
        known, other = named if named[0] in (node, edge) else named[::-1]
        if known == edge and GROUP.fullmatch(row[known]) and row[other].lower() in _ANYTHING:
            node = other  # as in name,club
        elif known == node == len(row) - 1 and _holds_them(row[other], row[known]):
            edge = other
    return None if node is None or edge is None or any(map(ARROW.search, row)) else (node, edge)


def _holds_them(holder: str, members: str) -> bool:
    """Whether two headings are like ``id,members`` or ``song,authors``."""
    return (
        is_plural(members) and not names_members([holder, members]) and not MEMBER.fullmatch(holder)
    )


def find_heading(document: Document) -> Heading | None:
    """The heading, if one of the first rows names a column of nodes and a column of edges."""
    table = document.content.table
    for index, row in enumerate(table.rows[:4] if document.header is not False else ()):
        if pair_places(row) and (places := pair_places(row := table.heading(index))):
            return Heading(row, index, *places)
    return None


def direction_column(rows: list[Row]) -> int | None:
    """The place, after the second, of a column that holds nothing but tail and head."""
    for at in range(2, min(20, max(map(len, rows[:10]), default=0))):
        words = {row[at].lower() for row in rows if field(row, at)}
        if words and words <= SIDES.keys():
            return at
    return None


def recognize_pairs(document: Document) -> Iterator[Evidence]:
    """The evidence for a node and an edge on each row."""
    table = document.content.table
    rows = table.rows[:SAMPLE]
    if document.columns:
        yield Evidence(Fit.PLAUSIBLE, "--columns may name the node's and the edge's")
    elif heading := find_heading(document):
        yield from _weigh_heading(document, heading)
    elif not rows or document.content.sheet.has_arrows or named_ends(document):
        return
    elif all(len(row) == 3 for row in rows) and direction_column(rows):
        yield Evidence(Fit.CLEAR, "its third column says tail or head")
    elif pair_places(table.comment) and all(len(row) == len(table.comment) for row in rows):
        columns = [str(at + 1) for at in pair_places(table.comment) or ()]
        flags: dict[str, object] = {"header": False, "columns": columns}
        yield Evidence(Fit.PLAUSIBLE, "a comment names a node's column and an edge's", flags)
    elif "".join(rows[0]) in ("ve", "ijx", "ijv") and document.header is not False:
        flags = {"columns": [name for name in rows[0] if name]}
        yield Evidence(Fit.PLAUSIBLE, "its heading may stand for a row and a column", flags)
    elif not document.content.sheet.has_brackets:
        yield from [*_weigh_contents(document)] or _weigh_shape(rows)


def _weigh_heading(document: Document, heading: Heading) -> Iterator[Evidence]:
    table, width = document.content.table, len(heading.row)
    body = table.rows[heading.index + 1 :][:SAMPLE]
    names = [heading.row[heading.node], heading.row[heading.edge]]
    why = "its heading calls the nodes {!r} and the edges {!r}".format(*names)
    is_ragged = any(len(row) > width for row in body)
    if is_ragged and heading.node == width - 1 and len({row[0] for row in body}) == len(body):
        return  # a name, and then all the nodes of that edge
    has_lists = any(re.search(r"[,;[]", field(row, heading.edge)) for row in body)
    if names[0].lower() in _ANYTHING and (is_ragged or has_lists):
        return  # the same, under id,group
    places = heading.node, heading.edge
    is_alike = is_written_alike(table, heading.index, places)
    signs = signs_of_an_edge(table, heading.index, places)
    is_mixed = _are_of_one_kind(heading, body, is_alike)
    if all(words.fullmatch(name) for words, name in zip(_USUAL, names, strict=True)):
        signs = int(is_alike and is_mixed and signs > 0)
    else:
        signs += is_mixed
    if heading.is_explicit and not (is_alike and signs):
        yield Evidence(Fit.MARKED, why)
    elif not (is_alike and signs > 1) and not named_ends(document):
        yield Evidence(Fit.PLAUSIBLE if signs or _has_entries(heading, body) else Fit.CLEAR, why)


def _are_of_one_kind(heading: Heading, body: list[Row], is_alike: bool) -> bool:
    """Whether names move between the columns or, if bare words, no edge has two rows."""
    places = range(min(len(heading.row), SAMPLE)) if is_alike else (heading.node, heading.edge)
    columns = {at: {field(row, at) for row in body} - {""} for at in places}
    homes = Counter(name for column in columns.values() for name in column if not is_number(name))
    nodes, edges = columns[heading.node], columns[heading.edge]
    if 10 * sum(homes[name] > 1 for name in nodes | edges) > len(nodes):
        return True
    are_bare = is_alike and all(map(str.isalpha, nodes | edges))
    return are_bare and len(edges) == len(set(map(tuple, body)))


def _has_entries(heading: Heading, body: list[Row]) -> bool:
    """Whether the other columns hold so many unexplained numbers that it may be a matrix."""
    others = [
        {field(row, at) or "0" for row in body}
        for at, name in enumerate(heading.row[:SAMPLE])
        if name and at not in (heading.node, heading.edge)
        if not (ATTRIBUTE.fullmatch(name) or COUNT.fullmatch(name))
    ]
    numeric = [column for column in others if all(map(is_number, column))]
    is_zero_one = {field(row, heading.edge) or "0" for row in body} <= {"0", "1"}
    return len(numeric) > 2 or (is_zero_one and any(column <= {"0", "1"} for column in numeric))


def _weigh_contents(document: Document) -> Iterator[Evidence]:
    """With no known words above them, two columns that share no name may well be pairs."""
    table = document.content.table
    start = int(table.has_index)
    top = table.heading(0)[start:] if table.has_index else table.rows[0]
    body = distinct(row[start:] for row in table.rows[1:SAMPLE])
    if len(top) < 2 or len(body) < 2 or any(not 2 <= len(row) <= len(top) for row in body):
        return
    nodes, edges = (Counter(row[at] for row in body) for at in (0, 1))
    is_heading = document.header
    if is_heading is None:
        stems = {stem(text) or text for row in body for text in row}
        is_apart = stems.isdisjoint(stem(text) or text for text in top)
        is_worded = not any(map(is_number, top)) and (table.mark or max(map(len, top)) > 3)
        is_heading = table.has_index or bool(is_apart and (is_worded or is_numbering(top)))
    is_melted = top[:2] == ["Var1", "Var2"] or (top == ["V1", "V2"] and len(body) > 5)
    if is_heading and (is_column_names(top) or names_members(top)) and not is_melted:
        return
    are_numbers = [all(map(is_number, column)) for column in (nodes, edges)]
    repeats = [max(column.values()) > 1 for column in (nodes, edges)]
    is_disjoint = nodes.keys().isdisjoint(edges)
    has_lists = len(top) == 2 and any(all(map(is_list, column)) for column in (nodes, edges))
    rest = [text for row in body for text in row[2:] if text]
    if is_heading and top == ["Var1", "Var2", "Freq"]:
        is_likely = True
    elif is_heading and all(are_numbers):
        is_likely = not is_melted and not is_number(top[0]) and any(repeats) and len(top) < 5
    elif is_heading:
        is_likely = is_disjoint and (has_lists or (any(repeats) and len(body) > 2))
        is_likely = is_likely and (len(top) == 2 or len(set(map(len, body))) == 1)
    else:
        is_disjoint = is_disjoint and top[0] not in edges and top[1] not in nodes
        is_mixed = are_numbers[0] != are_numbers[1]
        is_one_series = len({stem(name) for name in nodes | edges}) == 1
        is_likely = is_disjoint and not is_one_series and all(map(is_number, rest))
        is_likely = is_likely and (
            (is_mixed and any(repeats) and len(body) > 2)
            or (all(repeats) and len(body) > (3 if table.mark else 6))
        )
    if is_likely:
        why = "its first two columns " + ("share no name" if is_disjoint else "have headings")
        is_counted = is_heading and is_disjoint and len(top) == 3 and COUNT.fullmatch(top[2])
        fit = Fit.CLEAR if is_counted and not any(are_numbers) else Fit.PLAUSIBLE
        yield Evidence(fit, why, {"header": is_heading} if document.header is None else {})


def _weigh_shape(rows: list[Row]) -> Iterator[Evidence]:
    """Nodes and edges may be numbered separately, so any two columns of numbers could be pairs."""
    if len(rows) > 1 and all(len(row) == 2 for row in rows):
        nodes, edges = zip(*rows[1:], strict=True)
        if all(map(is_number, nodes)) or all(map(is_number, edges)) or not {*nodes} & {*edges}:
            is_hinted = len(rows) > 20 or any(node == edge for node, edge in rows)
            yield Evidence(Fit.HINTED if is_hinted else Fit.POSSIBLE, "it has two columns")

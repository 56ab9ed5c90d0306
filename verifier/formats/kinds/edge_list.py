"""An edge a line, with ``->`` between tail and head."""

import re
from collections.abc import Hashable

from verifier.errors import InputError
from verifier.formats.document import Document, Format
from verifier.formats.headings import chosen_columns, count_headings
from verifier.formats.kinds.columns import named_ends, read_source_target
from verifier.formats.kinds.edge_evidence import recognize_edges
from verifier.formats.kinds.edge_splitting import split_lines
from verifier.formats.lists import as_lists, is_list, members
from verifier.formats.table import field
from verifier.formats.words import ATTRIBUTE, Row, is_integer, is_number
from verifier.model import NamedHypergraph

_PLAIN_NAME = re.compile(r"\w[\w.:+/@-]*(?<!-)")
_EDGE_NAME = re.compile(r"((hyper)?edges?)?[ _-]?(id|name)?")


def _read(document: Document) -> NamedHypergraph:
    sheet = document.content.sheet
    if document.columns:
        start, places = chosen_columns(document)
        picked = ([field(row, at) for at in places] for row in document.whole_table().rows[start:])
        return NamedHypergraph.from_sides(([[*filter(None, row)]] for row in picked), False)
    if not document.content.declared or document.header:
        if named_ends(document):
            return read_source_target(document)
        if (
            document.header is not False
            and document.label_columns is None
            and not sheet.has_arrows
            and document.content.table.has_index
        ):
            document.notice("read the first column as the rows' labels, not as nodes.")
            return _read_indexed(document)
    edges = split_lines(document)
    rows = [edge[0] if len(edge) == 1 else [*edge[0], *edge[1]] for edge in edges]
    skipped = count_headings(document, rows, sheet.numbers)
    directed = any(len(edge) > 1 for edge in edges[skipped:])
    for edge, number in zip(edges[skipped:], sheet.numbers[skipped:], strict=True):
        if len(edge) != 1 + directed:
            found = "more than one ->" if len(edge) > 2 else "no ->, but other lines do"
            raise document.error(
                number, f"this has {found}. Write a directed edge as tail -> head."
            )
    edges = edges[skipped:]
    if not directed and not document.content.declared:
        heading = rows[skipped - 1] if skipped else []
        edges = [[row] for row in _nodes_under(document, heading, rows[skipped:])]
    if document.guesses:
        _drop_decimals(document, edges)
        if len(edges) > 3 and all(len(edge) == len(edge[0]) == 1 for edge in edges):
            document.notice("each edge has one node. If a line holds more, give its --separator.")
    return NamedHypergraph.from_sides(edges, directed, sheet.isolated)


def _read_indexed(document: Document) -> NamedHypergraph:
    table = document.whole_table()
    rows = [[text for text in row[1:] if text] for row in table.rows[1:]]
    edges = [[row] for row in _nodes_under(document, table.heading(0)[1:], rows)]
    _drop_decimals(document, edges)
    return NamedHypergraph.from_sides(edges, directed=False)


def _nodes_under(document: Document, heading: Row, body: list[Row]) -> list[Row]:
    """The rows, less the columns that the heading calls the edges' names or their attributes."""
    names = [name.lower() for name in heading]
    if len(names) > 1 and _EDGE_NAME.fullmatch(names[0]):
        document.notice(f"read the column {names[0]!r} as the edges' names, not as nodes.")
        names = names[1:]
        body = [_listed(row[1]) if len(row) == 2 else row[1:] for row in body]
    elif body and all(len(row) == 1 for row in body) and not document.content.sheet.was_wrapped:
        return as_lists([row[0] for row in body], False, is_keyed=bool(names)) or body
    extras = [at for at, name in enumerate(names) if _is_attribute(name, at)]
    if extras and len(extras) < len(names):
        is_weights = all(names[at].startswith("weight") for at in extras)
        document.notice(f"ignored the {'column of weights' if is_weights else 'other columns'}.")
        if is_weights and extras == [len(names) - 1]:  # last, however many nodes come before it
            body = [row[:-1] if row and is_number(row[-1]) else row for row in body]
        else:
            body = [[text for at, text in enumerate(row) if at not in extras] for row in body]
    if names and any(row[-1:] == ["NA"] for row in body):
        kept = [[text for text in row if text != "NA"] for row in body]
        if all(row[: len(short)] == short for row, short in zip(body, kept, strict=True)):
            document.notice("read NA at the ends of rows as R's padding, not as a node.")
            return kept
    return body


def _is_attribute(name: str, place: int) -> bool:
    """In ``u,v,w`` the w may be a third node, but in ``i,j,t`` the t is a time."""
    return name != "w" and (name != "t" or place != 1) and bool(ATTRIBUTE.fullmatch(name))


def _listed(text: str) -> Row:
    return members(text) if is_list(text) else re.split(r"\s*[,;]\s*", text)


def _drop_decimals(document: Document, edges: list[list[Row]]) -> None:
    """Take the decimal numbers that end the lines for weights, or else for whole numbers."""
    sides = [side for edge in edges for side in edge]
    decimals = [text for side in sides for text in side if not is_integer(text) and is_number(text)]
    if not decimals:
        return
    last = [edge[-1][-1] for edge in edges if sum(map(len, edge)) > 1 and edge[-1]]
    are_whole = all(re.fullmatch(r"\d+\.0", text) for text in decimals)
    at_the_ends = len(decimals) == sum(not is_integer(text) for text in last)
    if (
        at_the_ends
        and len(last) == len(edges)
        and all(map(is_number, last))
        and (not are_whole or len(decimals) == len(edges))
    ):
        document.notice(
            "ignored the numbers that end the lines, as weights; --format edges keeps them."
        )
        for edge in edges:
            edge[-1].pop()
    elif are_whole:  # pandas writes a column with gaps so
        document.notice("read names such as 3.0 as 3; --format edges keeps them apart.")
        for side in sides:
            side[:] = [text.removesuffix(".0") if is_number(text) else text for text in side]


def write_edge_list(data: NamedHypergraph, record: str | None = None) -> str:
    """An edge a line. Comments declare isolated nodes, and the format, so nothing is guessed."""
    texts = map(_quoted, names_as_text(data.names))
    spelled = dict(zip(data.names, texts, strict=True))
    names = list(spelled.values())
    lines = ["# format: edges", *[f"# record: {record}"] * bool(record)]
    if isolated := data.isolated:
        lines.append("# isolated: " + ",".join(spelled[name] for name in isolated))
    for edge in data.edges:
        sides = (",".join([names[node] for node in side]) for side in edge)
        lines.append(" -> ".join(sides).strip() or "{}")
    return "\n".join(lines) + "\n"


def names_as_text(names: tuple[Hashable, ...]) -> list[str]:
    """The names as strings. Raises `InputError` if a text file could not tell them apart."""
    texts: dict[str, Hashable] = {}
    for name in names:
        text = str(name)
        if text in texts or not text or re.search("[\n\r\0\ufeff]", text):
            clash = f" apart from {texts[text]!r}" if text in texts else ""
            raise InputError(
                f"A text file cannot keep the name {name!r}{clash}. Write HIF instead: "
                "give an output name that ends in .json."
            )
        texts[text] = name
    return list(texts)


def _quoted(name: str) -> str:
    return name if _PLAIN_NAME.fullmatch(name) else '"' + name.replace('"', '""') + '"'


EDGES = Format("edges", "an edge on each line", recognize_edges, _read)

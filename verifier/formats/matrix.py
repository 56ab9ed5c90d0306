"""Incidence matrices: a row for each node and a column for each edge, with or without labels."""

from collections.abc import Hashable, Sequence

from verifier.errors import LimitError
from verifier.formats.sheet import Row, Sheet, is_number
from verifier.model import NamedHypergraph

MAX_INCIDENCES = 50_000_000
"""An entry is a multiplicity, so a tiny file could otherwise fill the memory."""

_ZERO_OR_ONE = frozenset({"", "0", "1", "-1"})
_TRUTHS = {"true": "1", "false": "0"}
_TICKS = {**_TRUTHS, "x": "1", "yes": "1", "no": "0"}


def _as_digits(rows: Sequence[Row], words: dict[str, str]) -> list[Row]:
    """The rows with 1.000e+00, and such words away from the labels, written as 1 or 0."""

    def plain(cell: str, is_label: bool) -> str:
        if cell in _ZERO_OR_ONE or cell.isdecimal():
            return cell
        if is_number(cell) and (value := float(cell.replace(",", "."))) in (0, 1, -1):
            return str(int(value))
        return cell if is_label else words.get(cell.lower(), cell)

    return [
        [plain(cell, not (i and j)) for j, cell in enumerate(row)] for i, row in enumerate(rows)
    ]


def resembles_matrix(rows: Sequence[Row]) -> str | None:
    """``labelled`` or ``bare`` if the rows look like an incidence matrix, and otherwise None."""
    rows = _as_digits(rows, _TICKS if any(row[0] == "" for row in rows[:3]) else _TRUTHS)
    rows = rows[_titles(rows) :]
    entries = [cell for row in rows[1:] for cell in row[1:]]
    if not entries or 2 * sum(cell in _ZERO_OR_ONE for cell in entries) < len(entries):
        return None
    worded_top = not any(map(is_number, rows[0][1:]))
    worded_left = not any(is_number(row[0]) for row in rows[1:])
    has_corner = rows[0][0] == "" and any(row[0] for row in rows)
    if any(map(is_number, entries)) and (has_corner or (worded_top and worded_left)):
        return "labelled"
    width = len(rows[1])
    if width < 3 or (not worded_top and any(len(row) != width for row in rows[1:])):
        return None
    if not any(row.count("0") > 1 or row.count("1") > 1 for row in rows):
        return None
    if worded_top or worded_left:
        return "labelled"
    cells = (cell for row in rows for cell in row)
    return "bare" if len(rows) > 2 and _ZERO_OR_ONE.issuperset(cells) else None


def read_matrix(sheet: Sheet) -> NamedHypergraph:
    """Read a matrix of multiplicities. If any is negative, those are tails and the rest heads."""
    rows = _as_digits(sheet.rows(), _TICKS)
    if not rows:
        return NamedHypergraph((), (), directed=False)
    start = _titles(rows)
    top = rows[start]
    has_top = top[0] == "" or not all(is_number(cell) for cell in top[1:] if cell)
    has_top = has_top or (not is_number(top[0]) and not _ZERO_OR_ONE.issuperset(top[2:3]))
    has_top = has_top if sheet.header is None else sheet.header
    first = start + has_top
    width = max(map(len, rows[first:]), default=len(top))
    has_left = not all(is_number(row[0]) for row in rows[first:] if row[0]) or (
        has_top and (top[0] == "" or len(top) == width - 1 or top[0].lower() in ("node", "id"))
    )
    columns = len(top) - (has_left and len(top) >= width) if has_top else width - has_left
    labels: Sequence[Hashable] = top[len(top) - columns :] if has_top else range(1, columns + 1)
    edges: list[list[list[Hashable]]] = [[[], []] for _ in labels]
    names: dict[Hashable, None] = {}
    total = 0
    is_sparse = any("" in row[has_left:] for row in rows[first:])
    for index in range(first, len(rows)):
        name = rows[index][0] if has_left else str(index - first + 1)
        entries = rows[index][has_left:]
        if len(entries) > columns or (len(entries) < columns and not is_sparse):
            raise sheet.error(index, f"expected {columns} entries, but there are {len(entries)}.")
        if index == len(rows) - 1 and str(name).lower() in ("total", "totals", "sum"):
            sheet.notice("skipped the last row, which holds totals.")
            break
        if name in names:
            raise sheet.error(index, f"{name!r} has a row already. Give each node one row.")
        names[name] = None
        for edge, cell in zip(edges, entries, strict=False):
            if cell != "0" and (count := _multiplicity(sheet, index, cell)):
                total += abs(count)
                if total > MAX_INCIDENCES:
                    raise LimitError(
                        str(sheet.error(index, f"past the limit of {MAX_INCIDENCES:,} incidences."))
                    )
                edge[count > 0] += [name] * abs(count)
    directed = any(tail for tail, _ in edges)
    if directed:
        sheet.notice("read negative entries as tails and positive ones as heads.")
    if any(len(set(side)) < len(side) for edge in edges for side in edge):
        sheet.notice("read entries above 1 as multiplicities, not as weights.")
    unique = labels if len(set(labels)) == len(labels) and all(labels) else None
    return NamedHypergraph.from_sides((e[not directed :] for e in edges), directed, names, unique)


def _titles(rows: Sequence[Row]) -> int:
    """The number of title rows, above the columns' labels or, with none, above the entries."""
    narrow = next((i for i, row in enumerate(rows[:4]) if len(row) > 1), 0)
    if any(is_number(row[0]) for row in rows[:narrow]):
        return 0
    numbers = next((i for i, row in enumerate(rows[:5]) if any(map(is_number, row[1:]))), 0)
    return max(range(narrow, numbers), key=lambda i: len(set(rows[i])), default=narrow)


def _multiplicity(sheet: Sheet, index: int, cell: str) -> int:
    value = float(cell.replace(",", ".")) if is_number(cell) else 0.5 if cell else 0.0
    if not value.is_integer():
        raise sheet.error(
            index,
            f"the entry {cell!r} is not a whole number. Entries are multiplicities, not weights.",
        )
    return int(value)

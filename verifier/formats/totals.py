"""The rows and columns of a matrix that only sum up the others."""

import re
from bisect import bisect
from dataclasses import replace
from math import isclose

from verifier.formats.document import Document
from verifier.formats.matrices import Matrix

TOTAL = re.compile(
    r"((grand|sub|row|col|column)[ _.-]?)?(totals?|sums?|margins?|means?)|total[ _.:].*|average"
    r"|totale|summe|gesamt|Σ|(species[ _.])?richness|abundance\"?"
    r"|(number|num\.?|no\.?|frequency) of .*",
    re.IGNORECASE,
)
"""Labels of rows and columns that summarize. The last are those of the Web of Life's files."""
_SUM = re.compile("totals?|sums?", re.IGNORECASE)
_MAYBE_TOTAL = re.compile(
    r"\(?all\)?|overall|[ns]|n[ _.].*|(num|sum|tot).*|count|freq(uency)?|degree|size|",
    re.IGNORECASE,
)
"""Labels that mean totals only where the entries add up."""


def without_totals(document: Document, matrix: Matrix) -> Matrix:
    """The matrix less its margins. Raises `InputError` if it is unclear whether it has one."""
    if document.totals is False:
        return matrix
    matrix = _without_labelled(document, matrix, "row")
    lying = _without_labelled(document, matrix.transposed(), "column")
    matrix = replace(lying.transposed(), lines=matrix.lines)
    views = {"row": matrix, "column": lying}
    kinds = [kind for kind, view in views.items() if _ends_in_sums(document, view)]
    if len(kinds) == 1 and not document.totals:
        raise document.error(
            None,
            f"the last {kinds[0]} sums up the others. Give --totals to skip it, "
            "or --no-totals to keep it.",
        )
    for kind in kinds:
        document.notice(f"skipped the last {kind}, which sums up the others; --no-totals keeps it.")
    matrix = matrix.without([len(matrix.rows) - 1] * ("row" in kinds))
    lying = matrix.transposed().without([len(matrix.columns) - 1] * ("column" in kinds))
    return replace(lying.transposed(), lines=matrix.lines)


def _without_labelled(document: Document, matrix: Matrix, kind: str) -> Matrix:
    """The matrix less the rows whose labels call them totals."""
    labels = list(map(str, matrix.rows))
    named = {i for i, label in enumerate(labels) if TOTAL.fullmatch(label.strip())}
    if named and not document.totals:  # a row of 0 and 1 sums up little, and Total is a firm too
        doubtful = named - {i for i, _, value in matrix.entries if i in named and value != 1}
        named -= {i for i in doubtful if len(doubtful) > 2 or _joined(matrix, i) is None}
        named -= _too_small(matrix, named)
    if len(named) < len(labels):
        for i in sorted(named):
            document.notice(f"skipped the {kind} {labels[i]!r} as totals; --no-totals keeps it.")
        matrix = matrix.without(named)
    for end in (-1, 0):
        if len(matrix.rows) > 1 and _MAYBE_TOTAL.fullmatch(label := str(matrix.rows[end])):
            at = end % len(matrix.rows)
            joined = _joined(matrix, at)
            is_large = any(i == at and value != 1 for i, _, value in matrix.entries)
            is_large = is_large and not _too_small(matrix, {at})
            if joined or (is_total(label) and (is_large or joined == 0)):
                document.notice(f"skipped the {kind} {label!r} as totals; --no-totals keeps it.")
                matrix = matrix.without([at])
    return matrix


def _too_small(matrix: Matrix, named: set[int]) -> set[int]:
    """The rows, the last aside, that are called sums but fall short of the data on both sides."""
    inner = {i for i in named if _SUM.fullmatch(str(matrix.rows[i])) and i < len(matrix.rows) - 1}
    if not inner:
        return inner
    starts = sorted(named)
    stated: dict[int, dict[int, float]] = {i: {} for i in named}
    largest: list[dict[int, float]] = [{} for _ in range(len(named) + 1)]  # between those rows
    for i, j, value in matrix.entries:
        if not isinstance(value, str):
            row = stated[i] if i in named else largest[bisect(starts, i)]
            row[j] = max(value, row.get(j, 0))
    short = set()
    for at, i in enumerate(starts):
        sides = [side for side in largest[at : at + 2] if side]
        if sides and all(any(v > stated[i].get(j, 0) for j, v in side.items()) for side in sides):
            short.add(i)
    return short & inner


def _ends_in_sums(document: Document, matrix: Matrix) -> bool:
    """Whether the last row sums up the others, in more columns than chance would explain."""
    last = len(matrix.rows) - 1
    if last < 2 or not (joined := _joined(matrix, last)):
        return False
    stands_out = len(matrix.columns) > 2 and all(v == 1 for i, _, v in matrix.entries if i < last)
    return joined > 2 or stands_out or bool(document.totals)


def _joined(matrix: Matrix, at: int) -> int | None:
    """If row `at` sums or counts the other rows' entries: in how many columns it joins several."""
    stated = [0.0] * len(matrix.columns)
    sums, counts = stated.copy(), stated.copy()
    for i, j, value in matrix.entries:
        if isinstance(value, str):
            continue
        if i == at:
            stated[j] = value
        else:
            sums[j] += value
            counts[j] += 1
    if stated and not stated[-1] and is_total(str(matrix.columns[-1])):
        del stated[-1], sums[-1], counts[-1]  # the corner between two margins is often left empty
    for found in (sums, counts):
        if all(isclose(a, b, rel_tol=1e-6) for a, b in zip(stated, found, strict=True)):
            return sum(count > 1 for count in counts)
    return None


def is_total(label: str) -> bool:
    """Whether a label is that of a margin."""
    return bool(TOTAL.fullmatch(label)) or label in ("All", "(all)")

"""The lines of an edge list, split into sides and names."""

import re
from collections.abc import Callable

from verifier.formats.document import Document
from verifier.formats.sheet import ARROW, UNCLOSED_QUOTE
from verifier.formats.words import Row, is_column_names, is_integer, is_prose

ATTRIBUTES = re.compile(r"(?<=[^>\s,;|}])[\s,;|]++\{(|[^{}:]*+:[^{}]*+)\}$")
"""NetworkX ends each line of an edge list with the edge's attributes."""
_BRACKETED = re.compile(r"\{([^{}]*)\}|\[([^\[\]]*)\]|\(([^()]*)\)")
_LOOKALIKE = re.compile(r"<[-=]|←|↔|⇌|(?<!\S)\+(?!\S)")
_WEIGHTED_LIST = re.compile(r"\d+(, ?\d+)*[\t;]\d+(\.\d+)?")
_LABEL = re.compile(r"[^:\t]*+:(\s++|$)|[^\t]*+\t|[^,;]*+[,;]|\S++\s*+")
"""A label that starts a line ends at a colon, or else at the strongest separator."""


def split_lines(document: Document) -> list[list[Row]]:
    """For each line that holds data, the names on each of its sides."""
    sheet = document.content.sheet
    _refuse_lookalikes(document)
    for number in sheet.unsure[:1]:
        document.notice(f"skipped a comment on line {number}. If it is data, put it in quotes.")
    lines = [ATTRIBUTES.sub("", line) if line[-1] == "}" else line for line in sheet.lines]
    if any(":" in line[len(kept) :] for line, kept in zip(sheet.lines, lines, strict=True)):
        document.notice("ignored the edge attributes in braces.")
    for _ in range(min(document.label_columns or 0, max(map(len, lines), default=0))):
        lines = [_LABEL.sub("", line, count=1) for line in lines]
    texts = [
        [_unbracketed(document, index, side) for side in ARROW.split(line)]
        for index, line in enumerate(lines)
    ]
    split = _splitter(document, [side for sides in texts for side in sides])
    return [[split(side) for side in sides] for sides in texts]


def _unbracketed(document: Document, index: int, side: str) -> str:
    side, sheet = side.strip(), document.content.sheet
    if not side.startswith(("{", "[", "(")):
        return side
    if inside := _BRACKETED.fullmatch(side):
        return inside[inside.lastindex or 0]
    if any(re.search(r"[\s,]", group[0]) for group in _BRACKETED.finditer(side)):
        raise document.error(
            sheet.numbers[index], "this has several groups in brackets. Put one edge on each line."
        )
    return side


def _splitter(document: Document, sides: list[str]) -> Callable[[str], Row]:
    """How to split a side. Blanks separate too, unless the file shows that names contain them."""
    sheet = document.content.sheet
    marks = sheet.marks
    is_within = len(marks) > 1 and all(marks[0] in side for side in sides if marks[-1] in side)
    if is_within and not all(map(_WEIGHTED_LIST.fullmatch, sides)):
        document.notice(
            f"read {marks[-1]!r} as part of the names; --separator blank splits there too."
        )
        marks = marks[:1]
    if sheet.separator == " ":
        marks = list(",;")
    at_marks = re.compile("|".join(map(re.escape, marks)) or "\n").split

    def keeping_blanks(side: str) -> Row:
        return [sheet.name(field) for field in map(str.strip, at_marks(side)) if field]

    def at_blanks_too(side: str) -> Row:
        return [sheet.name(field) for field in " ".join(at_marks(side)).split()]

    if sheet.separator or not marks:
        return keeping_blanks if marks and sheet.separator != " " else at_blanks_too
    fields = [[field.strip() for field in at_marks(side)] for side in sides if " " in side]
    spaced = [(field, len(row) > 1) for row in fields for field in row if " " in field]
    if not spaced:
        return keeping_blanks
    bare = {field.strip() for side in sides for field in at_marks(side)}
    for field, is_among_others in spaced:
        if is_among_others and not all(word in bare or is_integer(word) for word in field.split()):
            if not is_column_names([field]):
                document.notice(
                    f"read {sheet.name(field)!r} as one name; --separator blank splits it."
                )
            return keeping_blanks
    title = sides[0] if not any(word in bare for word in sides[0].split()) else None
    return lambda side: [side] if side == title and is_prose(side) else at_blanks_too(side)


def _refuse_lookalikes(document: Document) -> None:
    """Refuse signs that would silently become nodes, and names that would become comments."""
    sheet = document.content.sheet
    if sheet.open_quote:
        raise document.error(sheet.open_quote, UNCLOSED_QUOTE)
    has_hashtag_comment = any(re.match(r"#\w", comment) for comment in sheet.comments)
    for index, line in enumerate(sheet.lines):
        if sign := _LOOKALIKE.search(line):
            cause = f"cannot read {sign[0]!r}. Write an edge as a b -> c, and quote such a name."
            raise document.error(sheet.numbers[index], cause)
        if has_hashtag_comment and re.search(r"[\s,;]#\w", line):
            raise document.error(
                sheet.numbers[index], "a name starts with #, as the comments do. Quote such names."
            )

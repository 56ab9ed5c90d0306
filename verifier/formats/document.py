"""What every format is given, and what it answers when asked whether it recognizes that."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import cached_property
from pathlib import Path
from typing import Any

from verifier.errors import InputError, LimitError
from verifier.formats.decoding import as_json
from verifier.formats.files import PACKED_SUFFIXES
from verifier.formats.sheet import Sheet
from verifier.formats.table import Table
from verifier.model import NamedHypergraph
from verifier.wording import for_the_reader, notices

MAX_INCIDENCES = 50_000_000
"""A count is a multiplicity, so a tiny file could otherwise fill the memory."""
MAX_UNLISTED = 1_000_000
"""So could a header that declares nodes. It may declare this many, and one for each character."""

_DECLARED = re.compile(r"^[ \t]*#[ \t]*format:(.*)", re.MULTILINE)
_OWN = {
    "pairs": re.compile(r'node,edge(,direction)?\n("([^"\n]|"")*+"[,\n])*+\Z'),
    "hif": re.compile(r'\{\n"network-type"(?s:.*)\n"incidences"'),
}
_log = notices(__name__)


class Content:
    """The text of a file, and the ways to split it. Each is made once, when a format asks."""

    def __init__(self, path: Path, text: str, separator: str | None = None) -> None:
        self.path, self.text, self._separator = path, text, separator
        self.name = path.stem if path.suffix.lower() in PACKED_SUFFIXES else path.name
        self.suffix = Path(self.name).suffix.lower()
        declared = _DECLARED.search(text)
        self.declared = declared[1].strip() if declared else None
        """The format that a comment declares."""

    @cached_property
    def written_as(self) -> str | None:
        """The format, if the text is laid out as we write pairs or HIF, which can have any name."""
        return next((name for name, own in _OWN.items() if own.match(self.text)), None)

    @cached_property
    def lines(self) -> list[str]:
        """All the lines. An accent can be typed in two ways, and is put in one."""
        return unicodedata.normalize("NFC", self.text).split("\n")

    @cached_property
    def json(self) -> Any:
        """The text as JSON. Raises `InputError` if it is not."""
        return as_json(self.path, self.text)

    @cached_property
    def sheet(self) -> Sheet:
        """The lines that hold data."""
        is_csv = self.suffix in (".csv", ".tsv", ".xlsx") and not self.declared
        sheet = Sheet(self.lines, self._separator, is_csv)
        if not self.declared:
            sheet.unwrap()
        return sheet

    @cached_property
    def table(self) -> Table:
        """The rows and columns."""
        return Table(self.lines, self.sheet)


@dataclass(frozen=True)
class Document:
    """A file's content, with the reader's flags, and the notices that one reading of it gives."""

    content: Content
    header: bool | None = None
    presence: bool = False
    columns: Sequence[str] | None = None
    label_columns: int | None = None
    totals: bool | None = None
    guesses: bool = True
    """False once the format is given, and decimal numbers are then names like any other."""
    notices: list[str] = field(default_factory=list)

    def given(self, **flags: Any) -> Document:
        """The same file under more flags, with no notices yet."""
        return replace(self, **flags, notices=[])

    def notice(self, message: str) -> None:
        """Say what was assumed about the file."""
        self.notices.append(message)

    def log_notices(self) -> None:
        """Pass the notices on, once this reading is the chosen one."""
        for message in dict.fromkeys(self.notices):
            _log.warning("%s: %s", self.content.path, message)

    def error(self, line: int | None, cause: str) -> InputError:
        """An error about the file, or about one of its lines."""
        return InputError(f"{self.content.path}{f', line {line}' if line else ''}: {cause}")

    def whole_table(self) -> Table:
        """The table. Raises `InputError` if it breaks off before the file's end."""
        table = self.content.table
        if table.fault:
            raise self.error(*table.fault)
        if table.hashes and table.hashes[-1] > table.numbers[0]:
            line = next(number for number in table.hashes if number > table.numbers[0])
            self.notice(f"read line {line} as a row, not a comment, since it has a row's fields.")
        return table

    def require_incidences(self, count: int, line: int | None = None) -> None:
        """Raise `LimitError` if counts add up to too many incidences."""
        if count > MAX_INCIDENCES:
            cause = f"past the limit of {MAX_INCIDENCES:,} incidences. --presence counts each once."
            raise LimitError(str(self.error(line, cause)))

    def require_declared(self, count: int, line: int | None = None) -> None:
        """Raise `LimitError` if a header declares far more than the file could list."""
        if count > (limit := MAX_UNLISTED + len(self.content.text)):
            cause = (
                f"it declares {count:,} nodes or edges, past the limit of {limit:,} at its size."
            )
            raise LimitError(str(self.error(line, cause)))


def as_flags(**options: Any) -> str:
    """Reading options as they are typed: as flags under a command, and else as arguments."""
    if for_the_reader("--format") == "--format":
        return " ".join(_flag(name.replace("_", "-"), value) for name, value in options.items())
    return ", ".join(f"{name}={value!r}".replace("'", '"') for name, value in options.items())


def _flag(name: str, value: Any) -> str:
    if isinstance(value, bool):
        return f"--{name}" if value else f"--no-{name}"
    return f"--{name} {','.join(value) if isinstance(value, list) else value}"


class Fit(IntEnum):
    """How well a file fits a reading."""

    POSSIBLE = -1
    """The file has this shape, but so have ordinary lists of edges. Named, and never chosen."""
    HINTED = 0
    """The same, with a sign in its favour, so that it also gets a notice."""
    DOUBTFUL = 1
    """It can be read so, but something speaks against that. Never chosen without asking."""
    PLAUSIBLE = 2
    """Chosen if nothing else is proposed."""
    CLEAR = 3
    """Chosen over the plausible ones."""
    MARKED = 4
    """The file says what it is."""


@dataclass(frozen=True)
class Evidence:
    """One way to read a file in a format: how well it fits, why, and the flags that it needs."""

    fit: Fit
    why: str
    flags: Mapping[str, Any] = field(default_factory=dict)
    instead: str | None = None
    """The format that it speaks for, if that is not the one that found it."""


@dataclass(frozen=True)
class Format:
    """A kind of file. `name` is its value of ``--format``."""

    name: str
    title: str
    recognize: Callable[[Document], Iterable[Evidence]]
    read: Callable[[Document], NamedHypergraph]

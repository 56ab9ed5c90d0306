"""Reading a hypergraph from a file."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from verifier.arguments import checked
from verifier.errors import InputError
from verifier.formats.decoding import as_unicode
from verifier.formats.document import Content, Document
from verifier.formats.files import read_bytes
from verifier.formats.foreign import refuse_foreign_bytes
from verifier.formats.identify import BY_NAME, read_document
from verifier.formats.sheet import SEPARATORS
from verifier.formats.workbook import is_workbook, workbook_as_csv
from verifier.garbage import no_collecting
from verifier.model import NamedHypergraph
from verifier.wording import notices

FORMATS = tuple(sorted(BY_NAME))

_SECOND_SAMPLE = re.compile(r"^[ \t]*# sample 2[ \t]*$", re.MULTILINE)
_log = notices(__name__)


@checked
def read_hypergraph(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    transpose: bool = False,
    presence: bool = False,
    header: bool | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    columns: str | Sequence[str | int] | None = None,
    label_columns: int | None = None,
    totals: bool | None = None,
    sheet: str | None = None,
) -> NamedHypergraph:
    """Read a hypergraph from a file, which may be under gzip, bzip2 or xz.

    What is left as None is told from the file. An assumption is logged as a notice.

    Parameters
    ----------
    path : str or path
        The file.
    format : str, optional
        ``"edges"``, ``"hif"``, ``"pairs"``, ``"matrix"``, or another value of ``--format``.
    transpose : bool, default False
        Exchange tails and heads in a directed file, and nodes and edges in any other.
    presence : bool, default False
        Read any entry or count above 0 as one incidence.
    header : bool, optional
        Whether the first row is a heading.
    separator : {"comma", "semicolon", "tab", "bar", "blank"}, optional
        What separates the names.
    encoding : str, optional
        Such as ``"cp1250"``, if the file is not Unicode.
    columns : str or sequence, optional
        The columns of a table to use, by name or by number from 1. For pairs they are the node's,
        the edge's and, if wanted, a count's.
    label_columns : int, optional
        How many columns at the left of a matrix or a list of edges hold labels.
    totals : bool, optional
        Whether to drop a last row or column of a matrix that adds up the others.
    sheet : str, optional
        The name of the sheet to read from an Excel workbook.

    Returns
    -------
    NamedHypergraph
        Its ``read_as`` says which format was chosen, and why.

    Raises
    ------
    InputError
        If the file cannot be read, or has several plausible readings. The message lists them.
    LimitError
        If it is too large.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "visits.csv")
    ...     _ = path.write_text(",bee,moth\\nrose,12,0\\nsage,4,7\\n")
    ...     verifier.read_hypergraph(path, presence=True).named_edges
    [('rose', 'sage'), ('sage',)]
    """
    if format not in (None, *FORMATS):
        raise InputError(f"Unknown format {format!r}. Choose {', '.join(FORMATS)}.")
    if separator not in (None, "", *SEPARATORS, *SEPARATORS.values()):
        raise InputError(f"Unknown --separator {separator!r}. Choose {', '.join(SEPARATORS)}.")
    if label_columns is not None and (not isinstance(label_columns, int) or label_columns < 0):
        raise InputError(f"--label-columns is {label_columns!r}. Give a whole number from 0.")
    if columns is not None:
        listed = columns if isinstance(columns, list | tuple) else str(columns).split(",")
        columns = [str(column).strip() for column in listed]
    path = Path(path)
    content = Content(
        path, _text(path, encoding, sheet), SEPARATORS.get(separator or "", separator)
    )
    document = Document(content, header, presence, columns, label_columns, totals)
    if second := _SECOND_SAMPLE.search(content.text):
        line = content.text.count("\n", 0, second.start()) + 1
        if any(number < line for number in content.sheet.numbers[:1]):
            cure = "Give each its own file, as verify sample --output does."
            raise document.error(line, f"a second sample starts here. {cure}")
    with no_collecting():  # it would search millions of small lists, and find no garbage
        data = read_document(document, format)
    how = f"{data.read_as}{', and then transposed' * transpose}"
    if format is None and not how.startswith((BY_NAME["edges"].title, BY_NAME["hif"].title)):
        _log.info("%s: read as %s.", path, how)
    if not data.edges:
        _log.warning("%s has no edges.", path)
    data = data.presence() if presence else data
    return replace(data.transposed() if transpose else data, read_as=how)


def _text(path: Path, encoding: str | None, sheet: str | None) -> str:
    data = read_bytes(path)
    if is_workbook(data):
        return workbook_as_csv(path, data, sheet)
    refuse_foreign_bytes(path, data)
    if sheet is not None:
        raise InputError(f"{path} is not an Excel workbook, so it has no sheets. Drop --sheet.")
    return as_unicode(path, data, encoding)

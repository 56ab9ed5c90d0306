"""Bytes to text, and text to files that are written whole or not at all."""

import codecs
import logging
import os
import secrets
import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from verifier.errors import InputError, LimitError

MAX_BYTES = 2**29

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_BINARY = {
    b"PK\x03\x04": "a zip archive or a workbook. Unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "a workbook. Save the sheet as CSV",
    b"\x1f\x8b": "compressed. Unpack it with gunzip",
}

_log = logging.getLogger(__name__)


def read_text(path: Path, encoding: str | None = None) -> str:
    """The text of a file, with its line ends made ``\\n``."""
    try:
        with path.open("rb") as file:
            too_large = os.fstat(file.fileno()).st_size > MAX_BYTES
            data = b"" if too_large else file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    if too_large or len(data) > MAX_BYTES:
        raise LimitError(
            f"{path} is larger than the limit of {MAX_BYTES >> 20} MiB. "
            "From Python, NamedHypergraph.of takes edges without a limit."
        )
    for start, what in _BINARY.items():
        if data.startswith(start):
            raise InputError(f"{path} is {what}.")
    text = _decode(path, data, encoding).replace("\r\r\n", "\n").replace("\r\n", "\n")
    text = text.replace("\r", "\n").replace("\ufeff", "").rstrip("\x1a\0")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"{path}, line {line}: a NUL byte. If it is text, name its --encoding.")
    return text


def _decode(path: Path, data: bytes, encoding: str | None) -> str:
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    known = marked or encoding or _unmarked_utf16(data[:4096])
    try:
        try:
            return data.decode(known or "utf-8")
        except UnicodeDecodeError:
            if known or _is_mostly_utf8(data):
                raise
        text = data.decode("cp1252")
    except LookupError:
        raise InputError(f"Unknown --encoding {encoding!r}. Try utf-8 or cp1252.") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{path}, line {line}: not valid {known or 'UTF-8'}. Name the right --encoding."
        ) from None
    _log.warning(
        "%s is not UTF-8; read as Windows-1252. If names look wrong, give --encoding.", path
    )
    return text


def _is_mostly_utf8(data: bytes) -> bool:
    """Whether it is UTF-8 with a stray byte, which a code page would turn wholly into nonsense."""
    text = data.decode("utf-8", "replace")
    return len(text) - len(text.encode("ascii", "ignore")) > 2 * text.count("\ufffd")


def _unmarked_utf16(start: bytes) -> str | None:
    """Mostly Latin text in UTF-16 has a zero in every other byte."""
    for offset, name in ((1, "utf-16-le"), (0, "utf-16-be")):
        if start[offset::2].count(0) > max(len(start) // 8, 4 * start[1 - offset :: 2].count(0)):
            return name
    return None


def printable(text: str) -> str:
    """`text` with a replacement mark for each character that XML or DOT could not hold."""
    return "".join(c if c.isprintable() else "\ufffd" for c in text)


def write_files(files: Iterable[tuple[Path, str]]) -> list[Path]:
    """Write each text beside its path, and move them all into place once all are written."""
    staged: list[tuple[Path, Path]] = []
    written = []
    try:
        for path, text in files:
            written.append(path)
            if path.exists() and not path.is_file():  # a device or a pipe cannot be replaced
                path.write_text(text, encoding="utf-8")
                continue
            final = path.resolve()
            final.parent.mkdir(parents=True, exist_ok=True)
            staged.append((final.with_name(f".{secrets.token_hex(6)}.partial"), final))
            with staged[-1][0].open("x", encoding="utf-8", newline="\n") as file:
                file.write(text)
                file.flush()
                os.fsync(file.fileno())
            if final.exists():
                shutil.copymode(final, staged[-1][0])
        for partial, final in staged:
            partial.replace(final)
    except BrokenPipeError:
        raise
    except (OSError, UnicodeEncodeError) as error:
        cause = getattr(error, "strerror", None) or error
        where = written[-1] if written else "the output"
        raise InputError(f"Cannot write {where}: {cause}. Choose another place.") from None
    finally:
        for partial, _ in staged:
            with suppress(OSError):
                partial.unlink()
    return written


def require_folder(path: Path) -> None:
    """Raise `InputError` now, before a long run, if files could not be written under `path`."""
    nearest = next(p for p in (path.absolute(), *path.absolute().parents) if os.path.exists(p))
    if not nearest.is_dir() or not os.access(nearest, os.W_OK):
        raise InputError(f"Cannot write under {path}: {nearest} is not a writable folder.")

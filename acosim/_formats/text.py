"""The one text layer: compression, encodings and line ends, for every reader and for scripts."""

import codecs
import contextlib
import re
import unicodedata
import warnings
import zlib
from collections.abc import Iterator
from contextvars import ContextVar
from pathlib import Path
from typing import BinaryIO

from acosim._base import limits
from acosim._base.errors import InputError, InputWarning
from acosim._base.files import PathLike
from acosim._base.spelling import option

_CHUNK = 1 << 22
_FILE = ContextVar[str]("the file that is being read")
_MARKS = (  # UTF-32's first: its little-endian mark starts with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive or a workbook that is no whole .xlsx, such as .ods; unpack it, or"
    " save the sheet as .xlsx or CSV",
    b"\xd0\xcf\x11\xe0": "an .xls workbook, which acosim does not read; save it as .xlsx or CSV",
    b"PAR1": "Parquet, which acosim does not read; save the table as CSV",
    b"\x93NUMPY": "NumPy's .npy, which acosim does not read; save it with savetxt",
    b"SQLite format 3": "an SQLite database, which acosim does not read; export the table as CSV",
    b"\0\0\x27\x0a": "a shapefile, which acosim does not read; export its table as CSV",
    b"BZh91AY": "compressed with bzip2; unpack it, or use gzip",
    b"\xfd7zXZ": "compressed with xz; unpack it, or use gzip",
    b"\x1bLua": "compiled Lua; give the source",
}


class LineError(InputError):
    """A fault on one line of a text. `locating` adds the file."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(cause)
        self.line = line


@contextlib.contextmanager
def locating(path: PathLike) -> Iterator[None]:
    """Within it, errors and the warnings of `warn` name that file."""
    token = _FILE.set(str(path))
    try:
        yield
    except InputError as error:
        raise InputError(_located(error, getattr(error, "line", None))) from None
    finally:
        _FILE.reset(token)


def _located(message: object, line: int | None) -> str:
    return f"{_FILE.get()}: {message}" if line is None else f"{_FILE.get()}:{line}: {message}"


def warn(message: str, line: int | None = None) -> None:
    warnings.warn(_located(message, line), InputWarning, stacklevel=2)


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def read_text(path: PathLike, encoding: str | None = None) -> str:
    """The file's text with \\n for every line end. Errors name the file."""
    try:
        with locating(path), Path(path).open("rb") as file:
            text = _decode(_read_bytes(file, Path(path).stat().st_size), encoding)
            text = text.lstrip("\ufeff").rstrip("\x1a\0")  # DOS's end mark, and padding
            if "\r" in text:  # a transfer in text mode doubles it
                text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
            if "\0" in text:
                raise LineError(line_at(text, text.index("\0")), "this is not a text file")
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    except ValueError as error:  # a NUL in the name
        raise InputError(f"{path!r}: {error}") from None
    return text


def tidy(text: str) -> str:
    """Data as if typed plainly: composed accents, and no typographic spaces or minus signs."""
    if text.isascii():
        return text
    text = re.sub("[\u00a0\u2009\u202f\u3000]", " ", text).replace("\u2212", "-")
    return unicodedata.normalize("NFC", re.sub("[\ufeff\u200b]", "", text))


def _read_bytes(file: BinaryIO, size: int) -> bytearray:
    limits.require(size, limits.TEXT_BYTES, "bytes")
    data = bytearray(file.read(_CHUNK))
    if data.startswith(b"\x1f\x8b"):
        return _inflate(bytes(data), file)
    for signature, what in _NOT_TEXT.items():
        if data.startswith(signature):
            raise InputError(f"this is {what}")
    if b"\0" * 64 in data[:4096].rstrip(b"\0") or (len(data) > 4096 and not any(data[:4096])):
        raise InputError("this is not a text file")
    while chunk := file.read(_CHUNK):
        data += chunk
        limits.require(len(data), limits.TEXT_BYTES, "bytes")
    return data


def check_unpacked(size: int, packed: int) -> None:
    limits.require(size, limits.TEXT_BYTES, "unpacked bytes")
    if size > 8 * _CHUNK and size > limits.COMPRESSION_RATIO * packed:
        raise InputError(
            f"it unpacks to over {limits.COMPRESSION_RATIO} times its size, which is the limit"
        )


def _inflate(pending: bytes, file: BinaryIO) -> bytearray:
    data, read = bytearray(), len(pending)
    inflater = zlib.decompressobj(wbits=31)
    while pending:
        if inflater.eof:  # gzip files can be joined end to end
            inflater = zlib.decompressobj(wbits=31)
        try:
            data += inflater.decompress(pending, _CHUNK)
        except zlib.error as error:
            raise InputError(f"the gzip data is damaged ({error})") from None
        pending = inflater.unused_data.lstrip(b"\0") if inflater.eof else inflater.unconsumed_tail
        check_unpacked(len(data), read - len(pending))
        if not pending:
            pending = file.read(_CHUNK)
            read += len(pending)
    if not inflater.eof:
        raise InputError("the gzip data is cut short")
    return data


def _marked_encoding(data: bytearray) -> str | None:
    """The encoding that the bytes themselves show."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if zeros.count(0) > 0.7 * len(zeros):
            return encoding
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""", start)
    if declared and not declared[1].lower().startswith(b"utf"):
        return declared[1].decode()
    return None


def _decode(data: bytearray, given: str | None) -> str:
    encoding = given or _marked_encoding(data)
    try:
        return data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"no text encoding is called {encoding!r}") from None
    except UnicodeError as error:
        start = getattr(error, "start", 0)
    line = data.count(b"\n", 0, start) + 1
    advice = f"name the encoding with {option('encoding')}"
    if encoding:
        raise LineError(line, f"this is not valid {encoding}; {advice}")
    if not data.decode("utf-8", "ignore").isascii():
        raise LineError(line, f"this is only partly UTF-8; repair it, or pass {option('encoding')}")
    try:
        text = data.decode("cp1252")
    except UnicodeDecodeError:
        raise LineError(line, f"this is not UTF-8; {advice}") from None
    if "\0" not in text:
        warn(f"not UTF-8, so read as Windows-1252; if that is wrong, {advice}", line)
    return text

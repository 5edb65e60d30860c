"""Delimited text as spreadsheets save it: finds the separator, the header and the decimal mark."""

import csv
import io
import itertools
import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator

from acosim import _checks
from acosim._errors import InputError
from acosim._formats.text import LineError

Row = list[str]
_SAMPLE_ROWS = 500
_SAMPLE_CELLS = 50_000
_CHUNK = 1 << 20
_COMMENT = re.compile(r"^[ \t]*#.*", re.MULTILINE)
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_NUMERIC = re.compile(r"[-+]?([.,]?[0-9][0-9.,]*(e[-+]?[0-9]+)?|inf|infinity)|∞", re.IGNORECASE)
_PLAIN = re.compile(r"[-+]?(([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?|inf|infinity)", re.IGNORECASE)
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")


def simplified(name: str) -> str:
    """A column's name without its case, punctuation or unit: 'From Node (id)' is 'fromnode'."""
    return re.sub(r"\(.*\)|\[.*\]|[\W_]", "", name.casefold())


def cell(row: Row, column: int) -> str:
    return row[column] if column < len(row) else ""


def is_numeric(text: str) -> bool:
    return _NUMERIC.fullmatch(text.strip()) is not None


def parse_number(text: str, decimal_comma: bool, line: int) -> float:
    text = text.strip().replace("∞", "inf")
    foreign_mark = ("." if decimal_comma else ",") in text
    plain = text.replace(",", ".")
    if foreign_mark or not _PLAIN.fullmatch(plain):
        mark = "comma" if decimal_comma else "point"
        hint = f" with a decimal {mark} and no thousands separator" if is_numeric(text) else ""
        raise LineError(line, f"expected a number{hint}, found {text[:40]!r}")
    if math.isinf(float(plain)) and plain[-1].isdigit():
        raise LineError(line, f"{text[:40]} is too large")
    return float(plain)


def parse_weight(text: str, decimal_comma: bool, line: int) -> float:
    number = parse_number(text, decimal_comma, line)
    try:
        return _checks.weight(number)
    except InputError as error:
        raise LineError(line, str(error)) from None


def filled_rows(text: str, separator: str, first_line: int = 1) -> Iterator[tuple[int, Row]]:
    """The rows that are neither blank nor comments, each with the line that it ends on."""
    lines = itertools.chain.from_iterable(_chunks(text, separator))
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    try:
        for row in reader:
            if any(cells := [text.strip() for text in row]):
                yield first_line - 1 + reader.line_num, cells
    except csv.Error as error:
        line = first_line - 1 + reader.line_num
        raise LineError(line, f"a quotation mark is out of place ({error})") from None


def _chunks(text: str, separator: str) -> Iterator[Iterable[str]]:
    start = 0
    while start < len(text):
        end = text.find("\n", start + _CHUNK) + 1 or len(text)
        chunk, start = text[start:end], end
        if "#" in chunk:
            chunk = _COMMENT.sub("", chunk)
        if '" ' in chunk and separator != " ":  # space after a closing quotation mark
            chunk = re.sub(rf'(?<!")" +(?={re.escape(separator)}|\n|\Z)', '"', chunk)
        if separator == " ":
            chunk = re.sub(r" +(?=\n|\Z)", "", chunk.replace("\t", " "))
        yield io.StringIO(chunk)


class Table:
    """The layout of a table, judged from its first rows."""

    def __init__(self, text: str, decimal: str | None) -> None:
        declared = _SEPARATOR_LINE.match(text)
        self._text = text[declared.end() - 1 :] if declared else text
        self._decimal, self._declared = decimal, bool(declared)
        self.separator = declared[1] if declared else _separator(text)
        if self.separator in '"\n':
            raise LineError(1, f"{self.separator!r} cannot separate columns")
        rows = _sample(filled_rows(self._text, self.separator))
        if not rows:
            raise InputError("the file has no data")

        later = [row for _, row in rows[len(rows) // 2 :]]
        self.width = _commonest(len(row) for row in later)
        self.numeric = [i for i in range(self.width) if _is_mostly_numeric(later, i)]
        first = next((i for i, (_, row) in enumerate(rows) if self._is_data(row)), 0)
        while first and self._is_damaged_data(rows[first - 1][1]):
            first -= 1  # its reader refuses it, where a heading would be passed over
        self.header: Row | None = None  # padded to the width
        self.header_line = 0
        filled = max(sum(map(bool, row)) for row in later)
        # The header is the lowest row above the data that is about as full; any others are titles.
        for line, row in rows[:first]:
            if sum(map(bool, row)) >= max(2, min(filled - 1, 3)) and len(row) >= min(filled, 3):
                self.header_line, self.header = line, row + [""] * (self.width - len(row))
        self.skipped = rows[:first]
        self.sample = rows[first:]
        self.used = [i for i in range(self.width) if any(cell(row, i) for _, row in self.sample)]

    def check_headings(self) -> None:
        """A header and its rows must end in the same column."""
        headed = max((i + 1 for i, title in enumerate(self.header or ()) if title), default=0)
        if headed > self.width:
            raise LineError(self.sample[0][0], f"expected {headed} columns, found {self.width}")
        for line, row in self.sample if headed else ():
            if any(row[headed:]):
                hint = "; is a comma also the decimal mark?" if self.separator == "," else ""
                raise LineError(line, f"the row has more columns than the header's {headed}{hint}")

    def _is_data(self, row: Row) -> bool:
        numbers = sum(is_numeric(cell(row, i)) for i in self.numeric)
        if len(self.numeric) > 3:  # a matrix, whose missing edges may be blank
            return numbers >= 2 or (numbers == 1 and len(row) == self.width)
        return 2 * numbers > len(self.numeric) or (not self.numeric and sum(map(bool, row)) > 1)

    def _is_damaged_data(self, row: Row) -> bool:
        """Whether a row as wide as the data has one of its two numbers."""
        numbers = sum(is_numeric(cell(row, i)) for i in self.numeric)
        return len(self.numeric) == 2 and numbers == 1 and len(row) == self.width

    def take_header(self) -> None:
        """Makes the first row the header, in a table with no numbers to tell them apart by."""
        self.header_line, self.header = self.sample.pop(0)
        if not self.sample:
            raise InputError("the file has a header but no data")

    @property
    def last_heading_line(self) -> int:
        return max([self._declared, self.header_line, *(line for line, _ in self.skipped)])

    def rows(self) -> Iterator[tuple[int, Row]]:
        """The data rows, with their lines."""
        before = self.last_heading_line
        return (pair for pair in filled_rows(self._text, self.separator) if pair[0] > before)

    def uses_decimal_comma(self, columns: Iterable[int]) -> bool:
        """Decides for the numbers in those columns, or says why it cannot."""
        if self._decimal:
            return self._decimal == "comma"
        wanted = list(columns)
        marked = [
            (line, row[i])
            for line, row in self.sample
            for i in wanted
            if is_numeric(cell(row, i)) and ("," in row[i] or "." in row[i])
        ]
        for _, number in marked:
            if not _GROUPED.fullmatch(number):
                return "," in number and "." not in number
        if not marked:
            return self.separator != "," and not re.search(r"[0-9]\.[0-9]", self._text)
        # Only the likes of 1,234 or 1.234: the mark that goes with the separator is the decimal.
        line, number = marked[0]
        if ("," in number) == (self.separator == ";"):
            return "," in number
        raise LineError(
            line,
            f"{number} may have decimals or a thousands separator; remove the separators,"
            f" or pass --decimal {'comma' if ',' in number else 'point'}",
        )


def _sample(rows: Iterator[tuple[int, Row]]) -> list[tuple[int, Row]]:
    sample, cells = [], 0
    for line, row in itertools.islice(rows, _SAMPLE_ROWS):
        sample.append((line, row))
        cells += len(row)
        if cells > _SAMPLE_CELLS and len(sample) >= 10:
            break
    return sample


def _commonest(widths: Iterable[int]) -> int:
    counts = Counter(widths)
    return max(counts, key=lambda width: (counts[width], width))


def _is_mostly_numeric(rows: list[Row], column: int) -> bool:
    cells = [row[column] for row in rows if cell(row, column)]
    return bool(cells) and 2 * sum(map(is_numeric, cells)) >= len(cells)


def _separator(text: str) -> str:
    lines = _COMMENT.sub("", text[:_CHUNK]).split("\n", 4 * _SAMPLE_ROWS)[: 4 * _SAMPLE_ROWS]
    lines = [re.sub(r'"[^"]*"', "x", line).strip(" ") for line in lines if line.strip(" \t,;")]
    later = lines[len(lines) // 2 :]

    def most(test: Iterable[bool]) -> bool:
        return 2 * sum(test) > len(later)

    def numbers_apart(line: str) -> bool:
        cells = line.split()
        return len(cells) > 1 and all(is_numeric(c) and not c.endswith(",") for c in cells)

    aligned = most(" " in line.strip() or "\t\t" in line.strip() for line in later)
    if most(map(numbers_apart, later)) and (aligned and len({len(n.split()) for n in later}) == 1):
        return " "
    for separator in "\t;|,":
        if most(separator in line for line in later):
            return separator
    return " "

"""What a user can say about how to read a file."""

from typing import NamedTuple


class Options(NamedTuple):
    weight: str | None = None  # the column or attribute that holds the weights
    decimal: str | None = None  # "point" or "comma", where a table leaves it open

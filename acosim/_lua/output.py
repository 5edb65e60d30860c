"""Where a script's output goes."""

import codecs
from typing import Protocol, TextIO


class Output(Protocol):
    def write(self, data: bytes, /) -> object: ...
    def flush(self) -> object: ...


class TextOutput:
    """A character may be split across writes."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self.flush = stream.flush

    def write(self, data: bytes) -> None:
        self._stream.write(self._decoder.decode(data))

    def close(self) -> None:
        if rest := self._decoder.decode(b"", final=True):
            self._stream.write(rest)

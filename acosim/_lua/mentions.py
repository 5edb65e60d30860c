"""Which parameters a script may go on to read, as far as its text shows."""

import functools
import re
from typing import NamedTuple

_TOKEN = re.compile(
    r"""--\[(?P<level>=*)\[.*?\](?P=level)\] | --[^\n]*
    | (?P<token> \[(?P<depth>=*)\[.*?\](?P=depth)\] | "(?:\\.|[^"\\])*" | '(?:\\.|[^'\\])*'
    | \w+ | \S )""",
    re.VERBOSE | re.DOTALL,
)
_OPENERS, _CLOSERS = ("function", "do", "if", "repeat"), ("end", "until")
_CHANGERS = ("SetAlgorithm", "require", "dofile", "loadfile", "load", "loadstring")


class Mentions(NamedTuple):
    anywhere: frozenset[str]  # names that are given to Param in so many words
    late: frozenset[str]  # those inside a function, which may be called after the body
    words: frozenset[str]  # every string in the text
    computes: bool  # whether Param is also given names that the text does not show
    changes_later: bool  # whether a function switches the algorithm or loads more code


@functools.lru_cache(maxsize=64)
def without_comments(source: str) -> str:
    return _TOKEN.sub(lambda match: match["token"] or " ", source)


@functools.lru_cache(maxsize=64)
def mentions(source: str) -> Mentions:
    tokens = [match["token"] for match in _TOKEN.finditer(source) if match["token"]]
    anywhere, late, computes, changes_later = set(), set(), False, False
    blocks: list[str] = []
    for position, token in enumerate(tokens):
        if token in _OPENERS:
            blocks.append(token)
        elif token in _CLOSERS:
            del blocks[-1:]
        elif token in _CHANGERS:
            changes_later |= "function" in blocks
        elif token == "Param":
            name = _literal_argument(tokens[position + 1 : position + 4])
            if name is None:
                computes = True
                continue
            anywhere.add(name)
            if "function" in blocks:
                late.add(name)
    words = frozenset(filter(None, map(_string, tokens)))
    return Mentions(frozenset(anywhere), frozenset(late), words, computes, changes_later)


def _literal_argument(following: list[str]) -> str | None:
    match following:
        case ["(", argument, "," | ")"] | [argument, *_]:
            return _string(argument)
    return None


def _string(token: str) -> str | None:
    return token.strip("\"'[=]") if len(token) > 1 and token[0] in "\"'[" else None

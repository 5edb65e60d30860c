"""Any text as LaTeX that pdflatex sets in its standard fonts, without a package.

Those fonts have Latin letters with most accents, and Greek ones. Other letters are written in Latin
ones where that is simple, so Москва becomes Moskva. The rest appear by number, as in <U+6771>.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

_LONGEST_LINE = 50  # characters in a cell


def _table(text: str) -> dict[str, str]:
    """From words that each have a character and then what stands for it."""
    return {word[0]: word[1:] for word in text.split()}


_SYMBOLS = _table(r"""
    #\# %\% &\& _\_ $$\$$ {$\{$ }$\}$ \$\backslash$ <$<$ >$>$ |$|$ ~\~{} ^\^{} [{[} *{*}
    "\texttt{"} `{}`{} '{}'{} ±$\pm$ †$\dagger$ ×$\times$ ·$\cdot$ °$^\circ$ ²$^2$ ³$^3$ →$\to$
    ≤$\leq$ ≥$\geq$ ∞$\infty$ –\textendash{} —\textemdash{}
    ß\ss{} æ\ae{} Æ\AE{} œ\oe{} Œ\OE{} ø\o{} Ø\O{} ł\l{}
    Ł\L{} ı\i{} α$\alpha$ β$\beta$ γ$\gamma$ δ$\delta$ ε$\varepsilon$ ζ$\zeta$ η$\eta$ θ$\theta$
    ι$\iota$ κ$\kappa$ λ$\lambda$ μ$\mu$ ν$\nu$ ξ$\xi$ π$\pi$ ρ$\rho$ ς$\varsigma$ σ$\sigma$ τ$\tau$
    υ$\upsilon$ φ$\varphi$ χ$\chi$ ψ$\psi$ ω$\omega$ Γ$\Gamma$ Δ$\Delta$ Θ$\Theta$ Λ$\Lambda$
    Ξ$\Xi$ Π$\Pi$ Σ$\Sigma$ Υ$\Upsilon$ Φ$\Phi$ Ψ$\Psi$ Ω$\Omega$
""")
_IN_LATIN = _table("""
    αA βB εE ζZ ηH ιI κK μM νN οo ρP τT χX þth ðd đd ħh ’' ‘` −-
    аa бb вv гg дd еe ёyo жzh зz иi йy кk лl мm нn оo пp рr сs тt уu фf хkh цts чch шsh щshch ъ'' ыy
    ь' эe юyu яya єye іi їyi ґg ђdj јj љlj њnj ћc џdz
""")  # by the small letter; of the Greek ones, only the capitals and the omicron need it
_ACCENTS = _table("\u0300` \u0301' \u0302^ \u0303~ \u0304= \u0306u \u0307. \u0308\" \u030ar")
_ACCENTS |= _table("\u030bH \u030cv \u0323d \u0327c")
_SYLLABLE = re.compile(r"(?:HANGUL SYLLABLE|HIRAGANA LETTER|KATAKANA LETTER)(?: SMALL)? (\w+)")


class _Piece(NamedTuple):
    looks: str  # what a reader sees
    source: str


def _numbered(character: str) -> _Piece:
    number = f"<U+{ord(character):04X}>"
    return _Piece(number, rf"\texttt{{{number}}}")


def _piece(character: str) -> _Piece:
    if character in _SYMBOLS:
        return _Piece(character, _SYMBOLS[character])
    if " " <= character <= "~":
        return _Piece(character, character)
    if latin := _IN_LATIN.get(character.lower()):
        latin = latin.capitalize() if character.isupper() else latin
        return _Piece(latin, "".join(_SYMBOLS.get(letter, letter) for letter in latin))
    if syllable := _SYLLABLE.fullmatch(unicodedata.name(character, "")):
        return _Piece(syllable[1].lower(), syllable[1].lower())
    letter, *marks = list(unicodedata.normalize("NFKD", character))
    if letter == character or not all(map(unicodedata.combining, marks)) or letter.isspace():
        return _numbered(character)
    plain = _piece(letter)
    accents = [mark for mark in marks if mark in _ACCENTS]
    if not (accents and letter.isascii() and letter.isalpha()):
        return plain if letter.isalnum() or not marks else _numbered(character)
    accent = _ACCENTS[accents[0]]  # the fonts place only one
    base = f"\\{letter}" if letter in "ij" and accent not in "cd" else letter  # without its dot
    return _Piece(letter + accents[0], f"\\{accent}{{{base}}}")


def _readable(text: str) -> list[_Piece]:
    return [_piece(character) for character in unicodedata.normalize("NFC", text)]


def _exact(text: str) -> list[_Piece]:
    return [_piece(c) if "!" <= c <= "~" and c != "<" else _numbered(c) for c in text]


def _source(pieces: Iterable[_Piece]) -> str:
    """TeX would join two hyphens into a dash."""
    return re.sub(r"-(?=-|\\texte)", "-{}", "".join(piece.source for piece in pieces))


class Typesetter:
    """If two names of one group would look alike, it gives their characters by number."""

    def __init__(self, *groups: Iterable[str]) -> None:
        alike = defaultdict(list)
        for group, names in enumerate(groups):
            for name in names:
                words = "".join(piece.looks for piece in _readable(name)).split()
                alike[group, tuple(words)].append(name)
        clashing = [name for names in alike.values() if len(names) > 1 for name in names if name]
        longest_first = sorted(clashing, key=len, reverse=True)
        self._clashing = re.compile(f"({'|'.join(map(re.escape, longest_first)) or '(?!)'})")

    def _pieces(self, text: str) -> Iterator[_Piece]:
        for position, part in enumerate(self._clashing.split(text)):
            yield from _exact(part) if position % 2 else _readable(part)

    def text(self, text: str) -> str:
        return _source(self._pieces(text))

    def cell(self, text: str) -> str:
        """A long name gets several lines, so that it stays on the page."""
        lines: list[list[_Piece]] = [[]]
        for piece in self._pieces(text):
            if sum(len(each.looks) for each in lines[-1]) >= _LONGEST_LINE:
                lines.append([])
            lines[-1].append(piece)
        source = r"\\".join(map(_source, lines))
        if len(lines) == 1:
            return source
        return r"\begin{tabular}[t]{@{}l@{}}" + source + r"\end{tabular}"

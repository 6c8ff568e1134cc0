"""The words and figures of a printout, and the ways in which a scanner misreads a figure."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

WORD, WHOLE, REAL = "word", "whole", "real"

Keys = tuple[str, ...]
"""A line's words and figures, in the spelling by which they are compared."""

_LETTERS_AS_DIGITS = str.maketrans("OoCDQlI|SBZG,", "000001115826.")
_DIGIT = r"[0-9OoCDQlI|SBZG]"
# A minus sign counts though it has come loose, or has been typed after its figure.
_SIGN, _LATE_SIGN = r"(?:(?<![^\s=(,])- +|-)?", r"(?:-(?!\S))?"
_TOKEN = re.compile(
    rf"(?P<real>(?<!\.){_SIGN}[0-9]*\.[0-9]+(?:[ED][-+ ]?[0-9]{{2}})?(?![0-9A-Za-z]){_LATE_SIGN})"
    r"|(?P<joined>-?[0-9]+\.[0-9]+(?=X))"
    rf"|(?P<spoilt>-?(?<![A-Za-z]){_DIGIT}{{1,20}}[.,]{_DIGIT}{{1,20}}(?![0-9A-Za-z]))"
    r"|(?P<word>[A-WYZa-z][A-Za-z0-9]*|X[A-Za-z][A-Za-z0-9]*)"
    rf"|(?P<whole>{_SIGN}[0-9]+)"
)
_STANDARD_ALREADY = re.compile(r"-?[1-9][0-9]{0,30}(\.[0-9]{1,30})?")
_SCALE = frozenset(("0", "1", "1.0", "0.2", "0.4", "0.6", "0.8"))
_SPOILT = "?"
# Digits that a stroke more or less turns into each other, on a worn chain printer.
_PAIRS = "03 06 08 09 14 17 23 27 28 35 38 39 49 56 58 59 68 89"
_LOOKALIKES = [set(pair) for pair in _PAIRS.split()]


class Token(NamedTuple):
    kind: str
    key: str
    """What it is compared by: a word in capitals, or a figure in a standard spelling."""
    text: str
    line: int

    @property
    def spoilt(self) -> bool:
        """Whether a letter or a comma had to be read as a digit or a point."""
        return self.kind == REAL and not re.fullmatch(r"[- ]*[0-9]*\.[0-9]+([ED].*)?-?", self.text)

    @property
    def on_scale(self) -> bool:
        """Whether it could be a label from the scale of BJSTAT's plot."""
        return on_scale(self.key)


def on_scale(key: str) -> bool:
    return key.lstrip("-") in _SCALE


def is_word(key: str) -> bool:
    return key[0].isalpha()


def _standard(text: str) -> str:
    sign = "-" if text[0] == "-" or text[-1] == "-" else ""
    mantissa, _, exponent = text.strip("- ").replace("D", "E").partition("E")
    # FORTRAN IV G prints zero as 0.0 whatever the field.
    if not sign and not mantissa.strip("0."):
        return "0.0"
    mantissa = sign + "0" * mantissa.startswith(".") + mantissa
    return f"{mantissa}E{int(exponent):+03d}" if exponent else mantissa


def tokens(line: str, number: int) -> Iterator[Token]:
    """Every figure, and the words that can label one: no plot's marks, and none too short."""
    for match in _TOKEN.finditer(line):
        text = match[0][:80]
        if match["word"]:
            if (len(text) >= 3 or text[-1].isdigit()) and text.strip(text[0]):
                yield Token(WORD, text.upper(), text, number)
        elif match["whole"]:
            yield Token(WHOLE, text.replace(" ", ""), text, number)
        elif not match["spoilt"]:
            yield Token(REAL, _standard(text), text, number)
        elif re.search("[0-9]", text):
            yield Token(REAL, text.translate(_LETTERS_AS_DIGITS), text, number)


class _KeysOf(dict[str, Keys]):
    def __missing__(self, text: str) -> Keys:
        if _STANDARD_ALREADY.fullmatch(text):
            return (text,)
        # A spoilt figure matches only its very own spelling.
        keys = self[text] = tuple(_SPOILT + t.text if t.spoilt else t.key for t in tokens(text, 0))
        return keys


def keys_of_lines(lines: Sequence[str]) -> list[Keys]:
    """Most figures recur, so each is worked out once, unless a blank may lie within it."""
    keys_of = _KeysOf().__getitem__
    inner_blank = re.compile(r"- |[0-9][ED] ").search
    return [
        keys_of(line)
        if ("- " in line or "E " in line or "D " in line) and inner_blank(line)
        else tuple(chain.from_iterable(map(keys_of, line.split())))
        for line in lines
    ]


def looks_misread(scanned: Token, printed: Token) -> bool:
    """Whether one character, lost, gained or taken for its lookalike, explains the difference."""
    one, other = scanned.key, printed.key
    if len(one) == len(other):
        changes = [{a, b} for a, b in zip(one, other, strict=True) if a != b]
        return not changes or (len(changes) == 1 and changes[0] in _LOOKALIKES)
    shorter, longer = sorted((one, other), key=len)
    return any(longer[:i] + longer[i + 1 :] == shorter for i in range(len(longer)))

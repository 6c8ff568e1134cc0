"""The words and figures of a printout, and the ways in which a scanner misreads a figure."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pyboxjen.archive._listings.carriage import has_carriage_control

WORD, WHOLE, REAL = "word", "whole", "real"

_LETTERS_AS_DIGITS = str.maketrans("OoCDQlI|SBZG,", "000001115826.")
_DIGIT = r"[0-9OoCDQlI|SBZG]"
_TOKEN = re.compile(
    r"(?P<real>(?<!\.)-?[0-9]*\.[0-9]+(?:[ED][-+ ]?[0-9]{2})?(?![0-9A-Za-z]))"
    r"|(?P<joined>-?[0-9]+\.[0-9]+(?=X))"
    rf"|(?P<spoilt>-?(?<![A-Za-z]){_DIGIT}{{1,20}}[.,]{_DIGIT}{{1,20}}(?![0-9A-Za-z]))"
    r"|(?P<word>[A-Za-z][A-Za-z0-9]*)"
    r"|(?P<whole>-?[0-9]+)"
)
_SCALE = frozenset(("0", "1", "1.0", "0.2", "0.4", "0.6", "0.8"))
_SCALE_LINE = re.compile(r"-1 +-\.8 +-\.6 ")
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
        return self.kind == REAL and not re.fullmatch(r"-?[0-9]*\.[0-9]+([ED].*)?", self.text)

    @property
    def on_scale(self) -> bool:
        """Whether it could be a label from the scale of BJSTAT's plot."""
        return self.key.lstrip("-") in _SCALE


def _standard(text: str) -> str:
    mantissa, _, exponent = text.replace("D", "E").partition("E")
    mantissa = re.sub(r"^(-?)\.", r"\g<1>0.", mantissa)
    return f"{mantissa}E{int(exponent):+03d}" if exponent else mantissa


def tokens(lines: Sequence[str]) -> Iterator[Token]:
    """The words of three letters or more, and every figure but the labels of a plot's scale."""
    controlled = has_carriage_control(lines)
    for number, line in enumerate(lines, 1):
        if _SCALE_LINE.search(line):
            continue
        if controlled and re.match(r"[-+01](?![0-9.])", line):
            line = line[1:]
        for match in _TOKEN.finditer(line.replace("−", "-").replace("–", "-")):
            text = match[0][:80]
            if match["word"]:
                if len(text) >= 3:
                    yield Token(WORD, text.upper(), text, number)
            elif match["whole"]:
                yield Token(WHOLE, text, text, number)
            elif not match["spoilt"]:
                yield Token(REAL, _standard(text), text, number)
            elif re.search("[0-9]", text):
                yield Token(REAL, text.translate(_LETTERS_AS_DIGITS), text, number)


def looks_misread(scanned: Token, printed: Token) -> bool:
    """Whether one character, lost, gained or taken for its lookalike, explains the difference."""
    one, other = scanned.key, printed.key
    if len(one) == len(other):
        changes = [{a, b} for a, b in zip(one, other, strict=True) if a != b]
        return not changes or (len(changes) == 1 and changes[0] in _LOOKALIKES)
    shorter, longer = sorted((one, other), key=len)
    return any(longer[:i] + longer[i + 1 :] == shorter for i in range(len(longer)))

"""Printouts and decks written out in the forms in which they survive.

These follow the forms' published layouts, and share no code with the readers.
"""

BLANKS_BEFORE = {"0": 1, "-": 2}


def text(records, end="\n"):
    return "".join(record + end for record in records).encode()


def form_feeds(records, end="\n", eject="\r\f", sheet=None):
    """What an emulated printer writes. With `sheet`, a spooler ejects after so many lines."""
    out, used = "", 0
    for record in records:
        control = record[:1]
        lines = 1 + BLANKS_BEFORE.get(control, 0)
        if control == "+":
            out += "\r"
        elif control == "1" or (sheet and used + lines > sheet):
            out, used = out + eject, 1
        else:
            out, used = out + end * lines, used + lines
        out += record[1:].rstrip()
    return (out + eject).encode()


def machine_codes(records):
    """Records for an IBM 1403, each with the motion that follows it."""
    after = {"+": 0x01, "0": 0x11, "-": 0x19, "1": 0x89}
    before = {"0": b"\x0b", "-": b"\x13", "1": b"\x8b"}.get(records[0][:1], b"\x03")
    codes = [after.get(record[:1], 0x09) for record in [*records[1:], "1"]]
    return [before] + [
        bytes([code]) + record[1:].encode("cp037")
        for code, record in zip(codes, records, strict=True)
    ]


def ebcdic(records):
    return [(record.rstrip() or " ").encode("cp037") for record in records]


def fixed(records, length):
    return b"".join(record.ljust(length, b"\x40") for record in records)


def described(piece, counted=4, flags=0):
    return (len(piece) + counted).to_bytes(2) + bytes([flags, 0]) + piece


def variable(records, counted=4):
    return b"".join(described(record, counted) for record in records)


def spanned(records):
    return b"".join(described(r[:9], flags=1) + described(r[9:], flags=2) for r in records)


def blocks(records, size=10):
    return [described(variable(records[at : at + size])) for at in range(0, len(records), size)]


def labelled(*files):
    """A standard-labelled tape's blocks, with None for each tape mark."""
    tape = ["VOL1TAPE01".ljust(80).encode("cp037")]
    for file in files:
        head, tail = (
            [f"{name}{n}".ljust(80).encode("cp037") for n in "12"] for name in ("HDR", "EOF")
        )
        tape += [*head, None, *file, None, *tail, None]
    return [*tape, None]


def aws(tape, flags=0xA0):
    out, previous = b"", 0
    for block in tape:
        length = len(block or b"")
        out += length.to_bytes(2, "little") + previous.to_bytes(2, "little")
        out += bytes([flags if block else 0x40, 0]) + (block or b"")
        previous = length
    return out


def simh(tape):
    out = b""
    for block in tape:
        length = len(block or b"").to_bytes(4, "little")
        out += length + block + b"\0" * (len(block) % 2) + length if block else length
    return out


PUNCHES = {" ": (), ".": (12, 3, 8), "(": (12, 5, 8), ")": (11, 5, 8), "*": (11, 4, 8)}
PUNCHES |= {",": (0, 3, 8), "'": (5, 8), "/": (0, 1), "-": (11,)}
PUNCHES |= {str(digit): (digit,) for digit in range(10)}
for zone, letters in {12: " ABCDEFGHI", 11: " JKLMNOPQR", 0: "  STUVWXYZ"}.items():
    PUNCHES |= {letter: (zone, row) for row, letter in enumerate(letters) if letter != " "}


def columns(cards):
    """Twelve bits for each column, with row 12 the highest."""
    bit = {12: 11, 11: 10} | {row: 9 - row for row in range(10)}
    return [sum(1 << bit[row] for row in PUNCHES[c]) for card in cards for c in card.ljust(80)]


def packed(values):
    return b"".join(
        (a << 12 | b).to_bytes(3) for a, b in zip(values[::2], values[1::2], strict=True)
    )

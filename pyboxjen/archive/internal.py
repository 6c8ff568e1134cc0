"""What the command line, `pyboxjen.testing` and the tools need beyond the public names."""

from pyboxjen._cards import parse_deck
from pyboxjen.archive._execute import execute

__all__ = ["execute", "parse_deck"]

"""What one routine's Python calls things, and what it has used."""

from pyboxjen._translator.python.text import identifier
from pyboxjen._translator.tree import Symbol, Unit
from pyboxjen.runtime import (
    COMPLEX,
    DOUBLE,
    DOUBLE_COMPLEX,
    INTEGER,
    INTEGER2,
    LOGICAL,
    LOGICAL1,
    REAL,
    Kind,
)

KINDS = {
    COMPLEX: "COMPLEX",
    DOUBLE: "DOUBLE",
    DOUBLE_COMPLEX: "DOUBLE_COMPLEX",
    INTEGER: "INTEGER",
    INTEGER2: "INTEGER2",
    LOGICAL: "LOGICAL",
    LOGICAL1: "LOGICAL1",
    REAL: "REAL",
}


class Scope:
    def __init__(self, unit: Unit, imports: set[str]) -> None:
        self.unit, self.imports = unit, imports
        self.helpers: set[str] = set()
        self.formats: set[int] = set()
        self.kept_formats: dict[int, Symbol] = {}
        self.arrays: dict[Symbol, None] = {}
        self.holders: dict[str | None, str] = {}
        """The name of each COMMON block in use, and under None that of its own storage."""

    def helper(self, name: str) -> str:
        self.helpers.add(name)
        return name

    def kind(self, kind: Kind) -> str:
        self.imports.add(KINDS[kind])
        return KINDS[kind]

    def holder(self, symbol: Symbol) -> str:
        block = symbol.common
        if block not in self.holders:
            if not block:
                name = "own" if block is None else "common"
            elif block.isdigit():
                name = f"block_{block}"
            else:
                name = identifier(block) + "_block" * (block in self.unit.symbols)
            self.holders[block] = name
        return self.holders[block]

    def variable(self, symbol: Symbol) -> str:
        name = identifier(symbol.name)
        if symbol.shape:
            self.arrays[symbol] = None
            return name
        if symbol.by_address:
            self.arrays[symbol] = None
            return f"{name}.value"
        return f"{self.holder(symbol)}.{name}" if symbol.is_stored else name

    def address(self, symbol: Symbol) -> str | None:
        if symbol.shape or symbol.by_address:
            return identifier(symbol.name) if symbol.is_dummy else self.variable(symbol)
        return (
            f'{self.holder(symbol)}.at("{identifier(symbol.name)}")' if symbol.is_stored else None
        )

"""What the translator and the archive tools need of the runtime beyond its public names."""

from pyboxjen.runtime._functions import FUNCTIONS, TWO_OR_MORE, Function
from pyboxjen.runtime._job import MAX_STEPS
from pyboxjen.runtime._kinds import PART_OF, WORD, characters_in
from pyboxjen.runtime._program import VERSION, execute
from pyboxjen.runtime._signatures import COMMONS, ROUTINES, SYNONYMS, Known
from pyboxjen.runtime._storage import MAX_BYTES
from pyboxjen.runtime._units import PRINTER, PUNCH, READER

__all__ = [
    "COMMONS",
    "FUNCTIONS",
    "MAX_BYTES",
    "MAX_STEPS",
    "PART_OF",
    "PRINTER",
    "PUNCH",
    "READER",
    "ROUTINES",
    "SYNONYMS",
    "TWO_OR_MORE",
    "VERSION",
    "WORD",
    "Function",
    "Known",
    "characters_in",
    "execute",
]

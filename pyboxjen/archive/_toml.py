"""What the job file and the manifest share of reading and writing TOML."""

import json
import re
import tomllib
from decimal import Decimal
from typing import Any

from pyboxjen.errors import InputError

# The TOML parser takes quadratic time and memory over a key of many parts.
_DEEP_KEY = re.compile(
    r"""^[ \t\[]*(?:(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*\.[ \t]*){9}""", re.M
)


def parse_toml(text: str, kind: str) -> dict[str, Any]:
    """Numbers with a point are exact Decimals. `kind` is such as "a job file"."""
    if _DEEP_KEY.search(text):
        raise InputError(f"a key is nested too deeply for {kind}. Check that this is one.")
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except RecursionError:
        raise InputError(f"lists are nested too deeply for {kind}. Flatten them.") from None
    except (ValueError, ArithmeticError) as error:
        raise InputError(f"not valid TOML: {str(error)[:200]}. Correct that line.") from None


def quoted(text: str) -> str:
    # JSON's escapes are TOML's, but for DEL.
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")

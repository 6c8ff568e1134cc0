"""The frame of a script that repeats a job's analysis with the modern API.

Only numbers from the deck enter a script, never its text.
"""

from textwrap import indent

ARITHMETIC = "- This is double precision. On ibm360 and ieee32 a listing has about six good digits."

_READ_TABLE = 'table = bj.read_table(HERE / "data.csv", index="none")\n'
_READ_JOB = 'job = tomllib.loads((HERE / "job.toml").read_text(encoding="utf-8-sig"))\n'
_REFUSAL = """\
except bj.InputError as refusal:
    print("error:", refusal, file=sys.stderr)
    sys.exit(2)
"""
_FAULTY_JOB = """\
except (OSError, LookupError, TypeError, ValueError) as fault:
    print(f"error: job.toml and data.csv do not fit this script: {fault!r}", file=sys.stderr)
    print("`pyboxjen run job.toml` names the key or the row at fault.", file=sys.stderr)
    sys.exit(2)
"""


def script(purpose: str, differences: str, body: str, settings: str = "") -> str:
    """`settings` are the constants that a user may edit. `body` may use `table`, `job` and `np`."""
    reads_job = 'job["' in body
    standard_imports = ["import sys", "from pathlib import Path"]
    reading, handlers = _READ_TABLE, _REFUSAL
    if reads_job:
        standard_imports.insert(1, "import tomllib")
        reading, handlers = reading + _READ_JOB, handlers + _FAULTY_JOB
    paragraphs = [
        f'"""{purpose}\n\n{differences}\n"""',
        "\n".join(standard_imports),
        "import numpy as np" if "np." in body else "",
        "import pyboxjen as bj",
        "HERE = Path(__file__).resolve().parent",
        settings.strip(),
        f"try:\n{indent(reading + body, '    ')}{handlers}",
    ]
    return "\n\n".join(filter(None, paragraphs))

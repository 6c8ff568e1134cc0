"""What the archive tools need of this package, beyond its public names."""

from pyboxjen.nag._examples import (
    NOTES,
    Example,
    analysis_source,
    read_example,
    recognise,
    run_example,
    write_example,
)

__all__ = [
    "NOTES",
    "Example",
    "analysis_source",
    "read_example",
    "recognise",
    "run_example",
    "write_example",
]

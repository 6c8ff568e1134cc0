"""The former home of `pyboxjen._times.row_at`."""

from pyboxjen._times import row_at

__all__ = ["row_at"]

"""Timeline's former home."""

from pyboxjen._times.timeline import LONGEST_HOLIDAY, Timeline

__all__ = ["LONGEST_HOLIDAY", "Timeline"]

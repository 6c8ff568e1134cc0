"""The one way of running work in parallel: on processes of our own, or on a user's executor."""

from pyboxjen._parallel.running import Lost, Sharing, run_all, sharing
from pyboxjen._parallel.workers import STOP_SIGNALS

__all__ = ["STOP_SIGNALS", "Lost", "Sharing", "run_all", "sharing"]

"""The one way of running work in parallel: on processes of our own, or on a user's executor."""

from pyboxjen._parallel.running import Lost, Sharing, run_all, sharing

__all__ = ["Lost", "Sharing", "run_all", "sharing"]

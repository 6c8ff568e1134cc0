"""The state set, which is updated in constant time, and NAG's arrays for it."""

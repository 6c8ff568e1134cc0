"""The likelihood, its maximum, and the predictions that follow from it."""

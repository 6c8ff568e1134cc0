"""From cards to a tree."""

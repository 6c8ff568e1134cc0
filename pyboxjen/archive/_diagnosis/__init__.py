"""Saying which card of a deck is lost, doubled, swapped or mispunched."""

"""Holding decks to their printouts, and keeping a record of it."""

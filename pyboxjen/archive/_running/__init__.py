"""Reading decks and job files, and running them."""

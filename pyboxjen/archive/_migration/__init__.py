"""From decks to job files, and back."""

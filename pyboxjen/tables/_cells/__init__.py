"""Cells, rows and columns of text, and what they hold."""

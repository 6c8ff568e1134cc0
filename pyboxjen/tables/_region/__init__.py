"""Where in a grid the table lies: its header and its data."""

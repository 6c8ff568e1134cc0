"""Which columns and rows are series, and their values in their places."""

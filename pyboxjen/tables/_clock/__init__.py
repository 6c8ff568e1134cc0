"""Which columns tell the time, and the time of each row."""

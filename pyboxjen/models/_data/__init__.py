"""Taking in users' series, lining them up by their labels, and preparing them."""

"""What the reports say: sentences and tables for each kind of result, and their order."""

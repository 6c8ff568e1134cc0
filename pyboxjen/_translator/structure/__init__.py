"""From a graph of jumps to `for`, `while` and `if`."""

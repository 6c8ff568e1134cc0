"""What must be known of a tree before it can be written as Python."""

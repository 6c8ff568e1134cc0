"""Every saved format."""

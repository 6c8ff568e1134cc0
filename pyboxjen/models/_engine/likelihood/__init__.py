"""The Gaussian likelihood at given parameters, with and without gaps, and its gradient."""

"""Arrays, polynomials in the backshift, and plain-text tables: what every other part uses."""

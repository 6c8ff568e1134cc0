"""Reading printouts as they survive, and comparing, checking and rendering them."""

"""Reading printouts as they survive, and comparing and rendering them."""

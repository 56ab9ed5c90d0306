"""Other people's samplers: a function ``step(edges, rng)`` that returns the next edges."""

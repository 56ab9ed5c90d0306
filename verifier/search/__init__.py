"""Searches: one sequence, a sweep of all of them, the component of one hypergraph."""

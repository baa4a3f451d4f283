"""Searching for graphs that break an invariant, and making them small."""

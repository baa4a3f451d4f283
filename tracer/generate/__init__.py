"""Seeded graphs with costs, for users, tests and benchmarks alike."""

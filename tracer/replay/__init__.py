"""Replay with random access: the events of a trace, and the state at any of them."""

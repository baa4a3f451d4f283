"""The independent checker. It believes nothing that it can recompute."""

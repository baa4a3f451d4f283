"""Checks of results that come without a trace: answers and certificates."""

"""Checks of results that come without a trace: answers and certificates.

An answer is a list of vertices. A certificate adds inequalities with dual values, which prove a
lower bound if the inequalities are valid. `checker.py` takes one from its file to its report; read
it first. `validity.py` decides whether an inequality is valid, `series.py` proves those that are
given as changes, and `findings.py` collects the results.
"""

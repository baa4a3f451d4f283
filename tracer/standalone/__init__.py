"""The small checker, `check_certificate.py`: one file that is meant to be copied and read.

It imports nothing from this project, and nothing in this project imports it. It is all that one has
to trust for an answer and its lower bound.
"""

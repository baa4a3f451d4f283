"""Sentences about a run, shared by the command line, the replay app and the HTML report.

`summary.py` describes an event in one line, and `story.py` in a paragraph; read those first. The
sentences tell what the trace claims, right or wrong. Labels in them are marked: see `marks.py`.
"""

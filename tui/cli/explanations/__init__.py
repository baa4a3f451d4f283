"""Formats what `diamonds explain` prints.

`vertex.py`, `inequality.py` and `state.py` each handle one subject, with `as_lines` for text and
`as_json`. `vertex.py` is the simplest. The facts come from `tracer.replay`.
"""

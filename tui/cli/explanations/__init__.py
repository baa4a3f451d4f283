"""Formats what `diamonds explain` prints.

The text is a document of `tracer.replay.documents`, which `tables.py` prints. `vertex.py`,
`inequality.py`, `proof.py` and `state.py` each give one subject as JSON. `vertex.py` is the
simplest. `subject.py` has the options that name an inequality, a part or a leaf.
"""

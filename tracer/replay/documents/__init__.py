"""Explanations that are longer than a paragraph, built once for every medium.

Read `model.py` first: a `Document` is what the command line, the app and the HTML report each
render. `explainer.py` is the entry point, which builds the document on any of the `topics.py`.
`text.py` lays a document out as lines. Each other module writes one kind of document, from the
facts that `tracer.replay.queries` finds, and `tour.py` leads a newcomer through a run.
"""

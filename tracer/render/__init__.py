"""Pictures, web pages and files for other programs, made from a replayed trace.

A picture is made in three steps. `layout/` computes positions for the vertices of a graph.
`drawing/` decides what to show at an event, and describes it as a `Scene`. `exports/` writes a
scene as SVG or DOT, and also holds the formats that are not pictures. `pages/` writes HTML, and
`notebook.py` and `explanation.py` display it in a notebook. Read `drawing/scene.py` first.
"""

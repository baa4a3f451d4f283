"""What a picture of a run shows at one event, independent of the output format.

Read `scene.py` first: a `Scene` is what SVG, DOT and the terminal each draw. `scene_builder.py` is
the entry point. It chooses the whole graph or an excerpt (`excerpts.py`), and has the scene made by
`graph_scenes.py` (the input and the reduced graph), `cacti_scene.py` or `schematic.py` (the support
graph, which `support_shapes.py` lays out with `abridging.py` and `chain_drawing.py`).
`proof_scenes.py` draws the cuts and the decisions that prove an improved bound, and `toll_scene.py`
adds the levels and tolls of a toll cut.
"""

"""Graphs and their costs: reading them from files, writing them, and converting from networkx.

Read `read.py` first. Its `read_graph` takes a file through these steps:

1. `source/` unpacks and decodes the bytes into a `Document`: text, plus notices for the user.
2. `detect.py` recognises the format from the content or the extension, using the list of formats
   in `registry.py`, unless the user has chosen one (`choices.py`).
3. A reader fills in a `Draft` (`draft.py`): the vertices, edges, arcs and attributes as the file
   states them. A format with a syntax of its own, such as GraphML, has its reader in `formats/`.
   Any other file is rows of fields, and `tables/` works out which kind of table it is.
4. `parallel.py` drops loops and decides which repeated or opposite pairs are parallel edges.
5. `weights/` reads the costs, from a second file or from the vertices' attributes.

The result is an `Instance` of labels, exact costs and edges. A proof about the wrong graph is worse
than none, so a decision that could change the graph adds a notice, and an ambiguous file becomes a
question (`questions.py`) whose options have been tried. docs/graph-files.md has the rules.

`write.py` writes an instance as the files that solvers are given, and `writers/` in the format that
an extension names. `networkx_graphs.py` converts to and from networkx, and `remainder.py` keeps
what remains of a networkx graph.
"""

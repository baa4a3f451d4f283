"""Writing a graph in the format that a file's extension names, so that it reads back the same.

Read `catalogue.py` first: it lists the formats, and what each can hold. The writers are grouped by
how a format names its vertices: `tables.py` by fields of a row, `attributed.py` by quoted strings
with attributes, and `numbered.py` by numbers. Each yields the lines of a file, without line ends.
`answer.py` writes a list of vertices.

They are our own, since networkx's round costs to floats, and need a copy of the graph.
"""

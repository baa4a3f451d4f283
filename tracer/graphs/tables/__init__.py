"""Reading a table: a file of rows and fields that does not say what kind of graph data it is.

The lines `1 2 3` may be an edge with a value, a row of a matrix, or a vertex with two neighbours.
Read `read.py` first. A `Document` becomes a `Draft` in three steps:

1. `table.py` splits the text once, into a `Table` of rows. `delimiters.py` finds the delimiter,
   `rows.py` splits the lines, and `comments.py` decides whether `#a b` is a comment or an edge.
2. Each parser may propose one `Layout`, with the strength of the evidence for it:
   - `metis.py`: counts, and then the neighbours of vertex i on line i;
   - `matrix.py`: an adjacency matrix (helped by `grid.py` and `long_form.py`);
   - `edge_index.py`: a row of sources above a row of targets;
   - `adjacency.py`: a vertex and its neighbours on each row, as an adjacency list or SIF;
   - `edge_list.py`: an edge on each row, which is the default. `preamble.py` finds what stands
     above the edges, `end_columns.py` the two columns with their ends, and `extra_columns.py` and
     `labels.py` look for signs that the result is wrong.
3. `read.py` takes the best supported layout that explains every row and column.

A parser that is in doubt names the flags of each other reading that it can think of, and
`../questions.py` tries them. `column_names.py` knows the words that occur in headers. All the rules
and their thresholds are our own heuristics; the tests hold the files that they must get right.
"""

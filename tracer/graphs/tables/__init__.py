"""Reading a table: a file of rows and fields that does not say what kind of graph data it is.

The lines `1 2 3` may be an edge with a value, a row of a matrix, or a vertex with two neighbours.
Read `read.py` first, and then `interpretations.py`. A `Document` becomes a `Draft` in three steps:

1. `table.py` splits the text once, into a `Table` of rows. `delimiters.py` finds the delimiter,
   `rows.py` splits the lines, and `comments.py` decides whether `#a b` is a comment or an edge.
2. Each of four parsers says whether the rows fit it, by proposing `Interpretation`s together with
   the strength of the evidence for them:
   - `metis.py`: counts, and then the neighbours of vertex i on line i;
   - `matrix.py`: an adjacency matrix (helped by `grid.py` and `long_form.py`);
   - `adjacency.py`: a vertex and its neighbours on each row, as an adjacency list or SIF;
   - `edge_list.py`: an edge on each row, which is the default. `preamble.py` finds what stands
     above the edges, `end_columns.py` the two columns with their ends, and `extra_columns.py` and
     `labels.py` look for signs that the result is wrong.
3. `interpretations.py` tries the proposals, strongest evidence first. It accepts one that explains
   every row, and raises an error that names the deciding option if equally strong ones disagree.

For example, take the lines `id,from,to`, `7,a,b` and `8,b,c`. Step 1 splits them at commas. In step
2 `edge_list.py` finds a header that names a source and a target, and proposes "edges in columns 2,3
below a header" as stated by the file. Step 3 runs that, which gives the edges a-b and b-c.

`column_names.py` knows the words that occur in headers. All the rules and their thresholds are our
own heuristics; the tests hold the files that they must get right.
"""

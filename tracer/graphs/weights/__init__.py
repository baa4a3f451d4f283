"""The costs of the vertices, from a weights file (`--weights`) or from the graph file itself.

Read `read.py` first. It has `rows.py` (or `json_rows.py`) split a weights file into a header and
rows, `columns.py` find the columns of labels and of costs, and `decimal_marks.py` parse the
numbers. `attributes.py` takes the costs from the graph file when there is no weights file.
"""

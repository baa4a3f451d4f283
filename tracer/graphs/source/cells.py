"""A placeholder that the reader of workbooks writes and the readers of tables look for.

It has a module of its own because importing `workbooks.py` loads openpyxl, which is slow.
"""

UNCOMPUTED_FORMULA = "#formula that was saved without its value"
"""The text of a cell whose formula has no saved value. It is an error as an end or as a cost."""

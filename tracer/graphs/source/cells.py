"""What the reader of workbooks and the readers of tables agree on about a cell."""

UNSAVED = "#formula that was saved without its value"
"""What stands for such a cell of a sheet."""

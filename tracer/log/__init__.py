"""The trace on disk: JSON Lines, with one event on each line.

`writer.py` and `encode.py` turn events into lines. `reader.py` and `decode.py` turn lines back into
events, and reject whatever the format does not allow. Read `reader.py` first. `numbers.py` and
`text.py` format exact numbers and labels for people. The format is in docs/trace-format.md.
"""

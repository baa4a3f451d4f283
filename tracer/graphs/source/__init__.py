"""The first step of reading: from the bytes of a file to its text.

Read `document.py` first. A `Document` has `containers.py` decompress the file and take the right
member out of an archive, or `workbooks.py` turn a sheet into TSV, and then decodes the bytes.
"""

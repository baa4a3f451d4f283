"""One reader for each format that has a syntax of its own. `dimacs.py` is a short one to start at.

`tokens.py`, `xml_elements.py` and `located_json.py` are parsers that keep line numbers for errors.

Adding a format takes a new module and one registration:

1. Write `formats/NAME.py` with a function `read(draft: Draft) -> None`. It takes the decoded text
   from `draft.document` (`.text` or `.lines`) and fills in the draft (see `graphs/draft.py`):
   - for vertices with ids, `declare_vertex` and `add_link`;
   - for numbered vertices, `set_numbered_vertices`, and indices from `parse_vertex` appended in
     pairs to `edges` or `arcs`;
   - `set_attribute` for each attribute of a vertex, with the value as text, so costs stay exact;
   - `parse_count` and `check_count` for the sizes in a header.
   For any line that it cannot explain, it raises `draft.document.bad_line(line, cause)`.
2. Add a `FileFormat` to `FORMATS` in `graphs/registry.py`, with `reader="NAME"`, the extensions,
   and a signature if the content has one. If `graphs/unsupported.py` lists the format, delete that
   line.

`--format` and its help, `tracer.read_graph`, detection, archives, encodings, parallel edges and
costs then work without further changes. Add a sample to `SAMPLES` in
tests/tracer/graphs/formats/test_formats.py, and a row to the table in docs/graph-files.md.
"""

"""Writers of the formats that `diamonds export` offers. Each yields its file piece by piece.

- Pictures of a scene: `svg.py` (read it first; the other `svg_*.py` and `font_metrics.py` serve it)
  and `dot.py`.
- The proof of the lower bound: `linear_program.py` collects its constraints for `certificate.py`,
  `lp.py` and `vipr.py`.
- Data: `spreadsheet.py`, `graphml.py` and `node_link.py`.

The HTML report is in `tracer.render.pages`.
"""

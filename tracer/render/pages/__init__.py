"""HTML: the report of a run, the replay inside it, and the pieces that notebooks show.

Read `documents.py` first: it renders any `Document`, for the report, the replay and notebooks
alike, with the text of `markup.py` and the pictures of `figures.py`. `report.py` puts the page
together from `player.py` (the replay and the tour), `proofs.py` (the documents that a reader can
walk through) and `plot.py`. `page.py` wraps a page, and embeds the styles and the script.

Every picture and sentence is made in Python. The scripts only choose which to show.
"""

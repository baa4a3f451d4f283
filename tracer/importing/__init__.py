"""Turns what a program logs, in floats and with gaps, into an exact trace or certificate.

Nothing here is trusted: the unchanged checker judges all that is proposed. Nothing is repaired
either. A step that the log lacks may be filled in, and a float may be replaced by the exact number
that it approximates, but whatever else the log says goes to the checker as it is.

Call `importer.import_log(log, instance)` with the log's bytes. It never raises for a bad log, and
returns the `Imported` of `result.py`: the proposed `output` and its `events`, the `notes`, and the
checker's `report`, with the verdict and the first violation.

Read `importer.py` first. The way of the data is:

    literals.py, entries.py     find the events in the text
    vertex_ids.py, numerals.py  say which vertex an id means, and how precise a number is
    conversion.py               makes a strict event of a logged one
    run.py                      says which form the run has, and what it logs
    follower.py, main_loop.py   follow the run in exact arithmetic into a draft.py, and fill in what
                                is missing, with reductions.py, supports.py, duals.py and triples.py
    search.py, choices.py       try again where the log leaves a choice open
    rounding.py                 bounds the program's rounding errors, and tells them from bugs
    certificates.py             makes a certificate exact
    verdicts.py, fallback.py    settle for a certificate where a run can have no trace

`advice.py` tells `diamonds check` when to name this command.
"""

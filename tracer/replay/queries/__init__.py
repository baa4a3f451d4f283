"""Questions about a recorded run, shared by the command line, the replay app and the exports.

Each module answers one question and returns data; `explanations/` puts that into words. `vertex.py`
(why is a vertex in the answer?) is a typical one to read first. All of them must also cope with
unfinished and faulty traces.
"""

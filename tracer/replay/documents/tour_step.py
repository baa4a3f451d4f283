"""`TourStep`: one step of the guided tour, independent of any medium."""

from attrs import frozen

from tracer.replay.documents.model import Document
from tracer.replay.documents.topics import Picture, Topic


@frozen
class TourStep:
    """One step: go to the event `seq`, and show `text` with the `exhibit` or else the `picture`."""

    title: str
    text: str
    """A paragraph with marked labels."""
    seq: int
    picture: Picture
    exhibit: Document | None = None
    """A few tables that the text refers to."""
    topic: Topic | None = None
    """The document that tells the same in full."""
    exhibit_title: str = ""
    is_about_the_run: bool = True
    """False if the exhibit is an example of its own, and so the picture has no place beside it."""

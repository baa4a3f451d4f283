"""Which part, and which of its cases, is due at each time."""

from typing import TypeAlias

from core import events
from core.events import Event, Label

Path: TypeAlias = "tuple[Label, bool, Path] | None"
"""The last decision on a node, and the path to it."""


class CaseIndex:
    def __init__(self) -> None:
        self.openings: list[tuple[int, bool]] = []
        """When a part was opened (True), or a proof closed."""
        self.paths: list[Path] = []
        self.times: list[int] = []
        """From just after each, its path is due."""

    def append(self, now: int, event: Event) -> None:
        path = self.paths[-1] if self.paths else None
        match event:
            case events.PartOpened() | events.BoundImproved():
                self.openings.append((now, isinstance(event, events.PartOpened)))
                path = None
            case events.Branched():
                path = event.vertex, True, path
            case events.LeafClosed():
                while path is not None and not path[1]:
                    path = path[2]
                path = None if path is None else (path[0], False, path[2])
            case _:
                return
        self.paths.append(path)
        self.times.append(now)

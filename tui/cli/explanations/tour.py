"""The guided tour as text, with the pictures that the replay app would draw."""

import sys
from collections.abc import Iterator

from tracer.render.drawing.scene_builder import SceneBuilder
from tracer.replay.documents.model import Block, Document, Heading, Paragraph
from tracer.replay.documents.topics import Picture
from tracer.replay.documents.tour import tour_of
from tracer.replay.replay import Replay
from tracer.verify.report import Report
from tui.cli.explanations.tables import document_lines
from tui.view.canvas import Canvas
from tui.view.projection import Camera, TerminalProjection
from tui.view.scene_painter import legible_limits, paint_drawing, paint_key

_PICTURE_SIZE = 78, 12
_MAX_KEY_ROWS = 4


def tour_lines(replay: Replay, report: Report) -> Iterator[str]:
    """Yield every step, followed by its tables, or by its picture if that is a new one."""
    builder = SceneBuilder(replay)
    steps = tour_of(replay, report)
    drawn = None
    for number, step in enumerate(steps, 1):
        blocks: list[Block] = [
            Heading(f"{number}/{len(steps)}: {step.title}"),
            Paragraph(step.text),
        ]
        if step.exhibit is not None:
            blocks += [Paragraph(f"{step.exhibit_title}:"), *step.exhibit.blocks]
        yield from document_lines(Document("", blocks))
        yield ""
        if step.exhibit is None and step.picture != drawn and _can_draw():
            drawn = step.picture
            yield from _picture_lines(builder, step.picture)
            yield ""


def _can_draw() -> bool:
    """Return whether standard output has the braille characters that pictures are made of."""
    return bool("⠒".encode(sys.stdout.encoding or "ascii", errors="ignore"))


def _picture_lines(builder: SceneBuilder, picture: Picture) -> list[str]:
    scene = builder.picture(picture, legible_limits(*_PICTURE_SIZE))
    projection = TerminalProjection(scene.layout, _PICTURE_SIZE, Camera())
    lines = paint_drawing(scene, projection, Canvas(*_PICTURE_SIZE), ())
    lines += paint_key(scene, _PICTURE_SIZE[0], _MAX_KEY_ROWS, projection.shortened)
    return ["".join(text for text, _ in line).rstrip() for line in lines]

"""Find where the number of each piece goes in the drawing of a diamond or a necklace."""

from collections.abc import Iterator, Sequence

from tracer.render.drawing.chain_drawing import ChainDrawing
from tracer.render.drawing.scene import Annotation, Link
from tracer.verify.trace.contributions import PieceCopy


def piece_numbers(
    drawing: ChainDrawing, pieces: Sequence[PieceCopy], numbers: Sequence[int]
) -> Iterator[Annotation]:
    """Yield a number beside each piece, unless all of it is abridged."""
    unused = list(drawing.plain_links)
    for piece, number in zip(pieces, numbers, strict=True):
        inside = {v for vertices, _ in piece.groups for v in vertices}
        ends = set(piece.ends)
        if inside:
            links = [link for link in unused if link.u in inside or link.v in inside]
        else:
            links = [link for link in unused if {link.u, link.v} == ends and not piece.cycles]
        if links:
            unused.remove(links[0])
            yield Annotation(_middle(drawing, links[0]), f"[{number}]", beside=True)
            continue
        for cycle, outline, _ in drawing.cycles if piece.cycles else ():
            vertices = {cycle.start, cycle.end, *(v for handle in cycle.handles for v in handle)}
            if vertices & inside or (not inside and vertices == ends):
                # The middle of a handle is likely to have a vertex, and that of the cycle a word.
                yield Annotation(outline[len(outline) // 8], f"[{number}]", beside=True)
                break


def _middle(drawing: ChainDrawing, link: Link) -> complex:
    if link.bends:
        return link.bends[len(link.bends) // 2]
    return (drawing.positions[link.u] + drawing.positions[link.v]) / 2

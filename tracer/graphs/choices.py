"""The options with which a user says how to read a graph.

The command line imports this module at start-up, so it must not import the readers.
"""

from collections.abc import Mapping
from typing import Any, Literal

from attrs import evolve, field, frozen
from attrs.validators import in_

from tracer.graphs.registry import FORMATS as FORMATS

Parallel = Literal["keep", "merge"]
"""The values of `--parallel`: whether a repeated pair of vertices is another edge."""

_YES_OR_NO = in_([None, True, False])


@frozen
class ReadOptions:
    """The reading options, each named after its flag. None leaves the decision to the reader."""

    format: str | None = field(default=None, validator=in_([None, *FORMATS]))
    attribute: str | None = None
    """The vertex attribute, or column of the weights file, with the costs: `--weight-attribute`."""
    header: bool | None = field(default=None, validator=_YES_OR_NO)
    """Whether a table starts with a header."""
    encoding: str | None = None
    columns: tuple[str, str] | None = None
    """The two columns with the ends of the edges, as names or as numbers from 1."""
    delimiter: str | None = None
    comments: bool | None = field(default=None, validator=_YES_OR_NO)
    """Whether a line such as `#a b` is a comment rather than an edge."""
    two_mode: bool | None = field(default=None, validator=_YES_OR_NO)
    """Whether rows and columns, or the two ends of an edge, are different kinds of vertices."""
    member: str | None = None
    """The file in an archive, or the network in a Pajek project."""
    sheet: str | None = None
    weights_member: str | None = None
    weights_sheet: str | None = None
    weights_by: Literal["id", "name"] | None = field(
        default=None, validator=in_([None, "id", "name"])
    )
    """Whether the weights file refers to the vertices by their ids or by their names."""
    decimal: Literal["point", "comma"] | None = field(
        default=None, validator=in_([None, "point", "comma"])
    )
    """The decimal mark of the costs."""

    def with_flags(self, flags: Mapping[str, str]) -> "ReadOptions":
        """Return the options with further ones, spelled as on the command line but without `--`."""
        changes: dict[str, Any] = {
            name.replace("-", "_"): {"yes": True, "no": False}.get(value, value)
            for name, value in flags.items()
        }
        if "columns" in flags:
            changes["columns"] = tuple(flags["columns"].split(","))
        return evolve(self, **changes)


def parse_delimiter(text: str) -> str:
    """Return the character that a value of `--delimiter` stands for, or raise ValueError."""
    delimiter = {"tab": "\t", "\\t": "\t", "space": " "}.get(text, text)
    if len(delimiter) != 1 or delimiter.isalnum() or delimiter in '"\n\r._+-':
        raise ValueError(f"{text!r} is not a delimiter: give one punctuation mark, tab or space")
    return delimiter

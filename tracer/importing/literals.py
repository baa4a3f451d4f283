"""Finds the objects in a text, among whatever else a program prints.

An object is JSON, or what Python's `print` or JavaScript's `console.log` make of a dictionary. It
may stand anywhere on a line, and may span lines. Numbers keep their text, so none is rounded.
"""

import ast
import json
import re
import warnings
from collections.abc import Iterator
from typing import Any, NamedTuple

from tracer.log.decode import MalformedError
from tracer.log.keys import distinct_keys
from tracer.system.errors import excerpt


class Bare(str):
    """The text of a number that was printed without quotes."""

    __slots__ = ()


class Stretch(NamedTuple):
    """An object, or the other text between two objects."""

    line: int
    text: str
    value: dict[str, Any] | None = None
    flaw: str | None = None
    """Why the text is no object, if it opens like one."""
    cut_short: bool = False
    """Whether that flaw is the end of the whole text."""


_JSON = json.JSONDecoder(
    object_pairs_hook=distinct_keys, parse_float=Bare, parse_int=Bare, parse_constant=Bare
)
_MAX_JSON_FAILURES = 20
"""A failure of `json` takes time linear in its position, so after these only `_Parser` is used."""
_MAX_DEPTH = 50
_SPACE = re.compile(r"\s*")
_TOKEN = re.compile(
    r"""(?P<string>"(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+')
    |(?P<number>[-+]?(?:(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?(?:/\d++)?
        |(?i:inf(?:inity)?|nan)\b))
    |(?P<word>[^\W\d][\w.]*+)""",
    re.VERBOSE,
)
_WORDS = {"true": True, "false": False, "null": None, "none": None, "undefined": None}
_CLOSING = {"[": "]", "(": ")", "{": "}"}


def stretches(text: str) -> Iterator[Stretch]:
    """Divide the text into objects and other text, in time linear in its length."""
    position, line, json_failures = 0, 1, 0
    while position < len(text):
        value, flaw, cut_short = None, None, False
        if text[position] != "{":
            end = text.find("{", position) % (len(text) + 1)
        else:
            if json_failures < _MAX_JSON_FAILURES:
                try:
                    value, end = _JSON.raw_decode(text, position)
                except (ValueError, MalformedError, RecursionError):
                    json_failures += 1
            if value is None:
                value, end, flaw = _parse_object(text, position)
                cut_short = flaw is not None and text.find("\n", end) < 0 and "expected" in flaw
        yield Stretch(line, text[position:end], value, flaw, cut_short)
        line += text.count("\n", position, end)
        position = end


def _parse_object(text: str, start: int) -> tuple[dict[str, Any] | None, int, str | None]:
    """Return the object at this position, where reading it ended, and any flaw that ended it."""
    parser = _Parser(text, start)
    try:
        value = parser.value(0)
    except MalformedError as error:
        return None, parser.position, str(error)
    return value if isinstance(value, dict) else None, parser.position, None


class _Parser:
    """A recursive-descent parser of JSON, and of the literals of Python and JavaScript."""

    def __init__(self, text: str, position: int) -> None:
        self._text = text
        self.position = position

    def value(self, depth: int) -> Any:
        if depth > _MAX_DEPTH:
            raise MalformedError("it is nested too deeply")
        for opening, closing in _CLOSING.items():
            if self._take(opening):
                return self._container(closing, depth + 1)
        token = _TOKEN.match(self._text, self.position)
        if token is None:
            raise self._expected("a value")
        self.position = token.end()
        if token["string"]:
            return _unquoted(token[0])
        if token["number"]:
            return Bare(token[0])
        if self._take("("):
            return self._constructed(token[0], self._container(")", depth + 1), depth)
        return _WORDS.get(token[0].lower(), token[0])

    def _constructed(self, name: str, arguments: Any, depth: int) -> Any:
        """Return the value of `Fraction(1, 2)`, `np.float64(0.5)`, `Map(1) {...}` and the like."""
        if name in ("Map", "Set"):
            return self.value(depth + 1)
        if not isinstance(arguments, list) or not arguments:
            return arguments
        if name in ("Fraction", "mpq"):
            return "/".join(map(str, arguments))
        return arguments[-1]

    def _container(self, closing: str, depth: int) -> list[Any] | dict[str, Any]:
        items, pairs = [], []
        while not self._take(closing):
            item = self.value(depth)
            if isinstance(item, str) and (self._take(":") or self._take("=>")):
                pairs.append((str(item), self.value(depth)))
            else:
                items.append(item)
            if not self._take(",") and not self._text.startswith(closing, self.position):
                raise self._expected(f"a comma or {closing}")
        if items and pairs:
            raise MalformedError("a value has no key")
        return distinct_keys(pairs) if pairs or (closing == "}" and not items) else items

    def _take(self, symbol: str) -> bool:
        """Skip white space, and then the symbol if it comes next. Return whether it did."""
        if space := _SPACE.match(self._text, self.position):
            self.position = space.end()
        found = self._text.startswith(symbol, self.position)
        if found:
            self.position += len(symbol)
        return found

    def _expected(self, what: str) -> MalformedError:
        rest = self._text[self.position : self.position + 20].partition("\n")[0]
        return MalformedError(f"expected {what}, found {excerpt(rest) if rest else 'the end'}")


def _unquoted(token: str) -> str:
    if "\\" not in token:
        return token[1:-1]
    try:
        return str(json.loads(token))
    except ValueError:
        pass
    try:
        with warnings.catch_warnings(action="ignore"):
            return str(ast.literal_eval(token))
    except (ValueError, SyntaxError):
        raise MalformedError(f"{excerpt(token)} has an unknown escape") from None

"""Read a JSON document one member at a time.

Unlike `json.loads`, this tells the line on which each member starts, for error messages, and lets
the caller process a long list without building all of its items. Certificates, answers and JSON
graph files are read this way.
"""

import json
import re
from collections.abc import Iterator
from typing import Any

from tracer.log.decode import MalformedError
from tracer.log.keys import distinct_keys, repeated_key_message
from tracer.system.errors import InputError, excerpt

_SPACE = re.compile(r"[ \t\r\n]*")
_DECODER = json.JSONDecoder(
    object_pairs_hook=distinct_keys, parse_float=str, parse_int=str, parse_constant=str
)
_MAX_SHOWN_LENGTH = 20
"""How many characters of unexpected text an error message quotes."""


class JsonScanner:
    """A cursor in a JSON text. Its methods raise InputError where the text is not as expected.

    With the default decoder, numbers are returned as their text, so none is rounded, and a repeated
    key is an error.
    """

    def __init__(self, name: str, text: str, decoder: json.JSONDecoder = _DECODER) -> None:
        self._decoder = decoder
        self._name = name
        self._text = text
        self._position = 0
        self.line = 1
        """The line on which the next value starts, or the one that has just been read."""
        self._counted_to = 0
        """The position up to which `line` has counted newlines."""

    def error(self, cause: str) -> InputError:
        """Return an error about the current line, for the caller to raise."""
        return InputError(self._name, self.line, cause)

    def peek(self) -> str:
        """Skip white space, and return the next character, or "" at the end of the text."""
        match = _SPACE.match(self._text, self._position)
        self._position = match.end() if match else self._position
        self.line += self._text.count("\n", self._counted_to, self._position)
        self._counted_to = self._position
        return self._text[self._position : self._position + 1]

    def value(self) -> Any:
        """Read the next value whole, and return it."""
        self.peek()
        try:
            value, self._position = self._decoder.raw_decode(self._text, self._position)
        except json.JSONDecodeError as error:
            raise InputError(self._name, error.lineno, f"this is not JSON: {error.msg}") from None
        except MalformedError as error:
            raise self.error(str(error)) from None
        except RecursionError:
            raise self.error("the JSON is nested too deeply") from None
        return value

    def items(self, what: str, brackets: str = "[]") -> Iterator[None]:
        """Enter a list, and yield just before each item. The caller must then read the item.

        `what` describes the list, for the error message if something else comes next.
        """
        self._take(brackets[0], what)
        if self.peek() == brackets[1]:
            self._position += 1
            return
        while True:
            self.peek()
            yield
            if self._take("," + brackets[1], f"a comma or {brackets[1]}") != ",":
                return

    def keys(self, what: str, *, distinct: bool = True) -> Iterator[str]:
        """Enter an object, and yield each key. The caller must then read the key's value."""
        seen = set()
        for _ in self.items(what, "{}"):
            if self.peek() != '"':
                raise self._unexpected("a key in double quotes")
            key = self.value()
            if distinct and key in seen:
                raise self.error(repeated_key_message(key))
            seen.add(key)
            self._take(":", "a colon")
            self.peek()
            yield key

    def end(self) -> None:
        """Raise InputError unless only white space is left."""
        if self.peek():
            raise self._unexpected("the end of the file")

    def _take(self, allowed: str, what: str) -> str:
        """Read the next character, which must be one of `allowed`, and return it."""
        found = self.peek()
        if not found or found not in allowed:
            raise self._unexpected(what)
        self._position += 1
        return found

    def _unexpected(self, what: str) -> InputError:
        rest = self._text[self._position : self._position + _MAX_SHOWN_LENGTH].partition("\n")[0]
        return self.error(f"expected {what}, found {excerpt(rest) if rest else 'the end'}")

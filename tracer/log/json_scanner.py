"""JSON, a member at a time, so that each has a line and a long list need not be held whole."""

import json
import re
from collections.abc import Iterator
from typing import Any

from tracer.log.decode import MalformedError
from tracer.log.keys import distinct_keys
from tracer.system.errors import InputError, excerpt

_SPACE = re.compile(r"[ \t\r\n]*")
_DECODER = json.JSONDecoder(
    object_pairs_hook=distinct_keys, parse_float=str, parse_int=str, parse_constant=str
)


class Scanner:
    """Numbers come as their text, so none is rounded. A repeated key is an error."""

    def __init__(self, name: str, text: str, decoder: json.JSONDecoder = _DECODER) -> None:
        self._decoder = decoder
        self._name = name
        self._text = text
        self._at = 0
        self.line = 1
        """Of the value that comes next, or that has just been read."""
        self._counted = 0

    def error(self, cause: str) -> InputError:
        return InputError(self._name, self.line, cause)

    def peek(self) -> str:
        match = _SPACE.match(self._text, self._at)
        self._at = match.end() if match else self._at
        self.line += self._text.count("\n", self._counted, self._at)
        self._counted = self._at
        return self._text[self._at : self._at + 1]

    def value(self) -> Any:
        self.peek()
        try:
            value, self._at = self._decoder.raw_decode(self._text, self._at)
        except json.JSONDecodeError as error:
            raise InputError(self._name, error.lineno, f"this is not JSON: {error.msg}") from None
        except MalformedError as error:
            raise self.error(str(error)) from None
        except RecursionError:
            raise self.error("the JSON is nested too deeply") from None
        return value

    def items(self, what: str, brackets: str = "[]") -> Iterator[None]:
        """Stops before each member of a list, which the caller must read."""
        self._take(brackets[0], what)
        if self.peek() == brackets[1]:
            self._at += 1
            return
        while True:
            self.peek()
            yield
            if self._take("," + brackets[1], f"a comma or {brackets[1]}") != ",":
                return

    def keys(self, what: str, *, distinct: bool = True) -> Iterator[str]:
        """Stops before the value of each key of an object, which the caller must read."""
        seen = set()
        for _ in self.items(what, "{}"):
            if self.peek() != '"':
                raise self._unexpected("a key in double quotes")
            if (key := self.value()) in seen and distinct:
                raise self.error(f"the key {excerpt(key)} is repeated, so the value is in doubt")
            seen.add(key)
            self._take(":", "a colon")
            self.peek()
            yield key

    def end(self) -> None:
        if self.peek():
            raise self._unexpected("the end of the file")

    def _take(self, allowed: str, what: str) -> str:
        if not (found := self.peek()) or found not in allowed:
            raise self._unexpected(what)
        self._at += 1
        return found

    def _unexpected(self, what: str) -> InputError:
        rest = self._text[self._at : self._at + 20].partition("\n")[0]
        return self.error(f"expected {what}, found {excerpt(rest) if rest else 'the end'}")

"""What surrounds our HTML: a whole page with its styles and script, or the output of a notebook."""

from base64 import b64encode
from collections.abc import Iterable, Iterator
from hashlib import sha256
from pathlib import Path

import orjson

from tracer.render.exports.svg_styles import INHERITED_SCHEME_CSS, escape_text
from tracer.render.pages.figures import Store


def _read(*names: str) -> str:
    return "".join(Path(__file__).with_name(name).read_text("utf-8") for name in names)


_DOCUMENT_STYLE = _read("document.css") + INHERITED_SCHEME_CSS
_SCRIPT = _read("page.js", "player.js")
_CONTENT_SECURITY_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; "
    f"script-src 'sha256-{b64encode(sha256(_SCRIPT.encode()).digest()).decode()}'"
)
"""Under this policy the page fetches nothing, and runs no script but ours."""


def page(title: str, body: Iterable[str], store: Store) -> Iterator[str]:
    """Yield the lines of a page. The `store` is written last, so the `body` may still add to it."""
    yield '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">'
    yield f'<meta http-equiv="Content-Security-Policy" content="{_CONTENT_SECURITY_POLICY}">'
    yield '<meta name="viewport" content="width=device-width, initial-scale=1">'
    yield f"<title>{escape_text(title)}</title>"
    yield f'<style>{_DOCUMENT_STYLE}{_read("report.css")}</style></head><body class="tracer">'
    yield from body
    yield '<dialog id="row"><div class="bar">'
    yield '<button data-row="-1" title="Key ←">Previous row</button>'
    yield '<button data-row="1" title="Key →">Next row</button>'
    yield '<button class="right" data-close title="Key Esc">Close</button></div><p></p>'
    yield '<div class="picture"></div></dialog>'
    yield json_element("store", store.as_json())
    yield f"<script>{_SCRIPT}</script></body></html>"


def json_element(name: str, data: object) -> str:
    """Return an element with data for the script."""
    # Without a <, no label can end the element or open a comment.
    text = orjson.dumps(data).decode().replace("<", "\\u003c")
    return f'<script type="application/json" id="{name}">{text}</script>'


def notebook_output(html: str) -> str:
    """Return HTML with its styles, which touch nothing else. MathJax leaves its labels alone."""
    classes = "tracer output tex2jax_ignore mathjax_ignore"
    return f'<div class="{classes}"><style>{_DOCUMENT_STYLE}</style>{html}</div>'

"""An answer reads back as it was written, whatever its labels."""

import io
import json

from hypothesis import example, given
from hypothesis import strategies as st

from tracer.graphs.writers.answer import answer_lines
from tracer.log.source import Input
from tracer.verify.certificate.answer_reader import read_answer

LABELS = st.text(' "\\#[{n,\n\r\t\x00\ufeff\u2028e\u0301é', max_size=4)


@given(st.lists(LABELS, unique=True, max_size=6), st.booleans())
@example(["", '""', '"" #'], False)
@example(["a\nb", "a\\nb"], False)
def test_any_labels_read_back(chosen, with_lookalikes):
    labels = set(chosen)
    if with_lookalikes:
        labels |= {each for v in chosen for each in (json.dumps(v), json.dumps(v)[1:-1], v.strip())}
    text = "".join(f"{line}\n" for line in answer_lines(chosen, labels))
    assert len(text.splitlines()) == len(chosen)
    assert read_answer(Input(io.BytesIO(text.encode())), labels) == chosen

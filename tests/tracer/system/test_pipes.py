"""A pipe knows that its reader has gone without being written to."""

import io
import os

import pytest

from tests.helpers.traces import needs_posix
from tracer.system.pipes import Pipe


@needs_posix
@pytest.mark.parametrize("discard", [False, True])
def test_a_silent_writer_sees_the_reader_go(discard):
    reader, writer = os.pipe()
    with open(writer, "wb", buffering=0) as stream:
        pipe = Pipe(stream, discard=discard)
        pipe.write(b"unread")
        assert not pipe.reader_has_gone()
        os.close(reader)
        assert pipe.reader_has_gone()
        if discard:
            pipe.write(b"dropped")
        else:
            with pytest.raises(BrokenPipeError):
                pipe.write(b"refused")
        assert pipe.reader_has_gone()


def test_files_and_streams_in_memory_have_no_reader_to_lose(tmp_path):
    with open(tmp_path / "file", "wb") as file:
        assert not Pipe(file, discard=False).reader_has_gone()
    assert not Pipe(io.BytesIO(), discard=False).reader_has_gone()

from unittest.mock import patch

import pytest

from core.events import VertexTight
from tracer.log import encode


@pytest.mark.parametrize("failure", [KeyboardInterrupt, MemoryError])
def test_an_interruption_while_encoding_is_not_taken_for_a_bug(failure):
    with patch.object(encode, "_to_json_value", side_effect=failure), pytest.raises(failure):
        encode.encode(VertexTight(0, "a"))

from tracer.graphs.fields import is_zero


def test_zero_is_known_in_every_spelling():
    assert all(map(is_zero, ["0", "-0.0", "0,00", "0e5", "0/5"]))
    assert not any(map(is_zero, ["1e-400", "10", "1/100", "0.01"]))

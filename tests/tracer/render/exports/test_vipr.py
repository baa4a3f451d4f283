"""The export is read back by a small verifier of the VIPR 1.1 specification."""

from collections import Counter
from fractions import Fraction

import pytest
from attrs import evolve

from core.events import Exact
from core.problem import Instance
from tests.helpers.deterministic_improvement import branched_trace, improved_trace, trace_with_tolls
from tests.helpers.traces import DATA, TRACES, load, parsed, random_instances, trace_of

SENSE = {"G": 1, "E": 0, "L": -1}


class Tokens:
    """Reads the words of a VIPR file after its comments."""

    def __init__(self, text):
        comments, marker, body = text.partition("\nVER 1.1\n")
        assert marker
        assert all(line.startswith("%") for line in comments.splitlines())
        self.left = iter(body.split())

    def word(self, *expected):
        word = next(self.left)
        assert not expected or word in expected
        return word

    def section(self, name):
        self.word(name)
        return range(int(self.word()))

    def vector(self, objective=None):
        if (size := self.word()) == "OBJ":
            return objective
        vector = {int(self.word()): Fraction(self.word()) for _ in range(int(size))}
        assert len(vector) == int(size)
        return vector

    def constraint(self, objective):
        self.word()
        return SENSE[self.word()], Fraction(self.word()), self.vector(objective)


def value(vector, point):
    return sum(a * point.get(i, 0) for i, a in vector.items())


def proved_range(text):
    """Check every derivation of a certificate, and return the range that it proves."""
    tokens = Tokens(text)
    names = [tokens.word() for _ in tokens.section("VAR")]
    assert [int(tokens.word()) for _ in tokens.section("INT")] == list(range(len(names)))
    tokens.word("OBJ"), tokens.word("min")
    objective = tokens.vector()
    count, bounds = tokens.section("CON"), int(tokens.word())
    rows = [tokens.constraint(objective) for _ in count]
    assert rows, "viprchk fails without a constraint"
    assert any(objective.values()), "viprchk aborts if the relation to prove is a tautology"
    assert all(len(row) == 1 for _, _, row in rows[:bounds])
    tokens.word("RTP"), tokens.word("range")
    low, high = Fraction(tokens.word()), Fraction(tokens.word())
    (point,) = [tokens.word() and tokens.vector() for _ in tokens.section("SOL")]
    assert all(sense * (value(row, point) - rhs) >= 0 for sense, rhs, row in rows)
    assert value(objective, point) <= high
    assumed = [set() for _ in rows]
    for _ in tokens.section("DER"):
        claim = sense, rhs, row = tokens.constraint(objective)
        tokens.word("{")
        reason = tokens.word("lin", "rnd", "asm", "uns")
        if reason == "asm":
            assumed.append({len(rows)})
        elif reason == "uns":
            one, taken, other, kept = (int(tokens.word()) for _ in range(4))
            assert all(
                (rows[i][0], rows[i][1] >= rhs, rows[i][2]) == (1, True, row) for i in (one, other)
            )
            assert (rows[taken][:2], rows[kept]) == ((1, 1), (-1, 0, rows[taken][2]))
            assumed.append(assumed[one] - {taken} | assumed[other] - {kept})
        else:
            left, right, used = Counter(), 0, tokens.vector()
            for index, multiplier in used.items():
                assert multiplier * rows[index][0] * sense > 0
                left.update({i: multiplier * a for i, a in rows[index][2].items()})
                right += multiplier * rows[index][1]
            if reason == "rnd":
                assert all(a.denominator == 1 for a in left.values())
                right = -(-right // 1)
            assert {i: a for i, a in left.items() if a} == row
            assert right >= rhs
            assumed.append(set().union(*(assumed[index] for index in used)))
        tokens.word("}"), tokens.word("-1")
        rows.append(claim)
    assert not assumed[-1]
    assert (rows[-1], next(tokens.left, None)) == ((1, low, objective), None)
    return low, high


@pytest.mark.slow
def test_the_certificate_proves_the_bound_and_the_cost(diamonds):
    hostile = evolve(load("k4"), labels=["a\nVER 1.1\n", "b c", "%", "\N{SNOWMAN}"])
    named = map(load, ["sparsity-collision", "zero-costs", "cactus", "collision"])
    free = evolve(load("k4"), costs=[Exact(0)] * 4)
    traces = [
        *map(trace_of, [Instance([], [], []), free, hostile, *named, *random_instances(15, 60)]),
        *map(improved_trace, random_instances(25, 20)),
        *map(branched_trace, random_instances(25, 20)),
        trace_with_tolls()[1],
        *((each / "improved.jsonl").read_bytes() for each in (TRACES, DATA / "frozen" / "v1")),
    ]
    for trace in traces:
        finish = parsed(trace)[-1]
        text = diamonds("export", "-", "--to", "vipr", stdin=trace).out
        assert proved_range(text) == (Fraction(finish["lower_bound"]), Fraction(finish["cost"]))


def test_this_verifier_can_fail(diamonds):
    text = diamonds("export", "-", "--to", "vipr", stdin=trace_of(load("mcgee"))).out
    with pytest.raises(AssertionError):
        proved_range(text.replace("14/3", "5"))
    with pytest.raises(ValueError, match="-inf"):
        proved_range(text.replace("range 14/3", "range -inf"))

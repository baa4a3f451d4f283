"""Measures the replay app on a long trace, from a key press until the screen shows its effect."""

import sys
from random import Random
from time import monotonic

from tests.benchmarks.processes import diamonds, heading, row
from tests.benchmarks.scaling import generated
from tests.helpers.pseudo_terminal import END, HOME, LEFT, RIGHT, Terminal


def measure(trace):
    """Drive the app on a terminal of 160 by 48, and yield the rows of the table."""
    with trace.open("rb") as file:
        last = sum(1 for _ in file) - 1
    rng, began = Random(0), monotonic()
    with Terminal([sys.executable, "-m", "tui", "view", trace]) as app:

        def timed(keys, seq):
            """Press the keys, and return the seconds until the app shows this event."""
            # Wait for a quiet screen. While the trace is being checked, it never is quiet.
            while app.listen(0.03) and "verified" in times:
                pass
            start = monotonic()
            app.press(keys)
            app.expect(f"seq {seq} ·")
            while app.listen(0):
                pass
            return monotonic() - start

        def go(seq):
            """Jump to an event through the prompt, and return the seconds that Enter took."""
            app.press("g")
            app.expect("Go to seq")
            app.press(str(seq))
            while app.listen(0.1):
                pass
            return timed("\r", seq)

        app.expect("seq 0 ·")
        times = {"first screen": [monotonic() - began], "step while reading and checking": []}
        peak = 0
        # Step back and forth twice a second, until the checker has finished.
        while "verified" not in times:
            for keys, seq in ((RIGHT, 1), (LEFT, 0)):
                until = monotonic() + 0.5
                while monotonic() < until:
                    app.listen(0.1)
                    peak = max(peak, app.memory())
                if app.shows("✓ verified"):
                    times["verified"] = [monotonic() - began]
                times["step while reading and checking"].append(timed(keys, seq))
        times["jump"] = [timed(END, last)]
        times["step"] = [timed(LEFT, last - 1)]
        times["jump"].append(timed(HOME, 0))
        for seq in rng.sample(range(1, last - 20), 25):
            times["jump"].append(go(seq))
            times["step"] += [timed(RIGHT, seq + i) for i in range(1, 11)]
            times["step"] += [timed(LEFT, seq + i) for i in reversed(range(10))]
        peak = max(peak, app.memory())
    yield "events", f"{last + 1:,}"
    for name, values in times.items():
        ranked = [f"{value * 1000:.0f} ms" for value in sorted(values)]
        middle, high = ranked[len(ranked) // 2], ranked[len(ranked) * 95 // 100]
        spread = f"median {middle}, 95th percentile {high}, worst {ranked[-1]}"
        yield name, f"{values[0]:.1f} s" if len(values) == 1 else spread
    yield "peak memory, app and checker together", f"{peak / 1e9:.2f} GB"


def million(scratch):
    """Print the table for the trace of a cubic graph with a million vertices."""
    if not (trace := scratch / "million.jsonl").exists():
        diamonds("solve", *generated(scratch, "cubic", 1_000_000, "unit"), "-o", trace)
    heading("The replay app on a cubic graph of 1,000,000 vertices", "measure", "value")
    for cells in measure(trace):
        row(*cells)

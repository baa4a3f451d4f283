"""The traces in traces/, made from the graphs beside them. `make traces` runs this module."""

from tests.runs import TRACES, load, trace_of

SOUND = {
    "bridged": ("bridged", "nine"),
    "collision": ("collision", "nine"),
    "four-parallel": ("four-parallel", "nine"),
    "k4": ("k4", "nine"),
    "mcgee": ("mcgee", "nine"),
    "mcgee-log": ("mcgee", "log"),
    "mcgee-unweighted": ("mcgee", "unweighted"),
    "modified": ("modified", "nine"),
    "sparsity-collision": ("sparsity-collision", "nine"),
}


def examples():
    for name, (graph, algorithm) in SOUND.items():
        yield TRACES / f"{name}.jsonl", trace_of(load(graph), algorithm)


if __name__ == "__main__":
    for path, data in examples():
        path.write_bytes(data)

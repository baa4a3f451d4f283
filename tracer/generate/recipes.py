"""The families of graphs that can be generated, and their parameters.

The command line imports this module at start-up, so it must not import the generators.
"""

from attrs import frozen

FAMILIES = {
    "theta": "two vertices joined by --degree paths",
    "necklace": "one closed chain of cycles",
    "cage": "a smallest cubic graph of this --girth",
    "regular": "a random graph with --degree edges at each vertex",
    "grid": "a square grid",
    "chains": "a cubic graph whose edges are paths and chains of cycles",
    "attachment": "preferential attachment by --degree edges, which makes hubs",
    "dense": "a random graph with half of all possible edges",
    "geometric": "random points in a square, each joined to about --degree of the nearest",
    "bipartite": "a complete bipartite graph with equal sides",
    "hub": "a cubic graph of girth 12 or more, and a hub joined to a tenth of it",
    "blocks": "a tree of small dense blocks",
    "lps": "the Lubotzky-Phillips-Sarnak expander for --p and --q",
}
"""The description of each family in `--help`. `families.py` has a builder for each."""


@frozen
class Recipe:
    """The parameters of one generated graph. A family ignores those that it has no use for."""

    family: str
    size: int = 100
    """The approximate number of vertices."""
    degree: int = 3
    girth: int = 8
    p: int = 5
    q: int = 13
    """`p` and `q` are the two primes of the family "lps"."""
    costs: tuple[int, int] = (1, 100)
    """The least and the greatest cost. Each cost is a uniformly random integer in this range."""
    seed: int = 0

"""The two thresholds for a hub: a vertex with so many neighbours that listing them is too slow.

One threshold decides how a vertex is stored, and the other how a path is searched for. They differ
because the first must grow with the graph, to keep a table of all pairs of hubs small, while the
second only limits the work of one step of a search.

Any values give a correct run. But both affect the order in which neighbours are met, and so which
diamond is found first: changing either one changes the traces of graphs with such vertices.
"""

from math import isqrt

SEARCH_HUB_THRESHOLD = 1000
"""At a vertex with more neighbours than this, a search for a path continues from the path's other
end if that has fewer. See paths.py."""

_LEAST_STORAGE_HUB_THRESHOLD = 200
"""A list of this many neighbours is simply scanned, however small the graph is."""


def storage_hub_threshold(edge_count: int) -> int:
    """Return the number of neighbours above which a vertex's edges are indexed. See arrays.py.

    In a graph of m edges, at most sqrt(2m) vertices have more than sqrt(2m) neighbours. So the
    table of the edges between them has at most 2m entries.
    """
    return max(_LEAST_STORAGE_HUB_THRESHOLD, isqrt(2 * edge_count))

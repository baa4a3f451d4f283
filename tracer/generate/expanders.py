"""The expanders of Lubotzky, Phillips and Sarnak, "Ramanujan graphs", Combinatorica 8 (1988).

For distinct odd primes p and q, the graph is the Cayley graph of a group of 2 × 2 matrices modulo
q, taken up to scalar multiples, with p + 1 generators that come from the ways to write p as a sum
of four squares. The group is PSL(2, q) if p is a square modulo q, and PGL(2, q) otherwise. The
girth grows like log q. Section 5.4 of the paper uses these graphs, with degree 6, to bound the
integrality gap from below.

The vertices are found by breadth-first search from the identity, in time linear in the edges.
"""

from itertools import product
from math import isqrt

from tracer.generate.shapes import Edges

Matrix = tuple[int, int, int, int]
"""A 2 × 2 matrix, row by row."""


def order_of_lps(p: int, q: int) -> int:
    """Return the number of vertices of `lps(p, q)`.

    Raise ValueError unless p and q are different odd primes with q > 2 sqrt(p).
    """
    for number in (p, q):
        if not 2 < number < 10**6 or any(number % k == 0 for k in range(2, isqrt(number) + 1)):
            raise ValueError(f"p and q must be odd primes below a million, and {number} is not")
    if p == q or q * q <= 4 * p:
        raise ValueError("q must differ from p, and be more than twice its square root")
    order_of_pgl = q * (q * q - 1)
    p_is_square = pow(p, (q - 1) // 2, q) == 1  # Euler's criterion
    return order_of_pgl // 2 if p_is_square else order_of_pgl


def lps(p: int, q: int) -> Edges:
    """Return the (p + 1)-regular expander for the primes p and q."""
    order_of_lps(p, q)  # This checks p and q.
    inverse = [0, *(pow(k, -1, q) for k in range(1, q))]

    def times(m: Matrix, n: Matrix) -> Matrix:
        """Return the product, scaled so that its first non-zero entry is 1."""
        a = (m[0] * n[0] + m[1] * n[2]) % q
        b = (m[0] * n[1] + m[1] * n[3]) % q
        c = m[2] * n[0] + m[3] * n[2]
        d = m[2] * n[1] + m[3] * n[3]
        scale = inverse[a or b]
        return a * scale % q, b * scale % q, c * scale % q, d * scale % q

    generators = _generators(p, q)
    queue: list[Matrix] = [(1, 0, 0, 1)]
    number = {queue[0]: 0}
    edges = []
    for u, element in enumerate(queue):
        for generator in generators:
            neighbour = times(element, generator)
            if neighbour not in number:
                number[neighbour] = len(queue)
                queue.append(neighbour)
            if u < number[neighbour]:
                edges.append((u, number[neighbour]))
    return edges


def _generators(p: int, q: int) -> list[Matrix]:
    """Return the p + 1 integer quaternions of norm p, up to units, as matrices modulo q."""
    # A solution of x^2 + y^2 = -1 gives the map from quaternions to matrices.
    x, y = next((x, y) for x, y in product(range(q), repeat=2) if (x * x + y * y + 1) % q == 0)
    span = range(-isqrt(p), isqrt(p) + 1)
    found = []
    for a, b, c, d in product(span, repeat=4):
        # Of the eight multiples by units, take the one in which a differs in parity from the rest,
        # and whose first non-zero coordinate is positive.
        odd_one_out = all((a + other) % 2 for other in (b, c, d))
        if a * a + b * b + c * c + d * d == p and odd_one_out and (a, b) > (0, 0):
            found.append(
                (a + b * x + d * y, c - b * y + d * x, -c - b * y + d * x, a - b * x - d * y)
            )
    return found

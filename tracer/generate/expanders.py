"""The expanders of Lubotzky, Phillips and Sarnak, "Ramanujan graphs", Combinatorica 8 (1988)."""

from itertools import product
from math import isqrt

from tracer.generate.shapes import Edges

Matrix = tuple[int, int, int, int]


def order_of_lps(p: int, q: int) -> int:
    """Raises ValueError unless p and q are different odd primes with q > 2 sqrt(p)."""
    for number in (p, q):
        if not 2 < number < 10**6 or any(number % k == 0 for k in range(2, isqrt(number) + 1)):
            raise ValueError(f"p and q must be odd primes below a million, and {number} is none")
    if p == q or q * q <= 4 * p:
        raise ValueError("q must differ from p, and be more than twice its square root")
    return q * (q * q - 1) // (2 if pow(p, (q - 1) // 2, q) == 1 else 1)


def lps(p: int, q: int) -> Edges:
    """The (p + 1)-regular Cayley graph of PSL(2, q) or PGL(2, q), whose girth grows like log q."""
    order_of_lps(p, q)
    inverse = [0, *(pow(k, -1, q) for k in range(1, q))]

    def times(m: Matrix, n: Matrix) -> Matrix:
        """The product, scaled so that its first entry that is not zero is 1."""
        a, b = (m[0] * n[0] + m[1] * n[2]) % q, (m[0] * n[1] + m[1] * n[3]) % q
        c, d, k = m[2] * n[0] + m[3] * n[2], m[2] * n[1] + m[3] * n[3], inverse[a or b]
        return a * k % q, b * k % q, c * k % q, d * k % q

    generators = _generators(p, q)
    queue: list[Matrix] = [(1, 0, 0, 1)]
    number, edges = {queue[0]: 0}, []
    for u, element in enumerate(queue):
        for generator in generators:
            if (neighbour := times(element, generator)) not in number:
                number[neighbour] = len(queue)
                queue.append(neighbour)
            if u < number[neighbour]:
                edges.append((u, number[neighbour]))
    return edges


def _generators(p: int, q: int) -> list[Matrix]:
    """The p + 1 integer quaternions of norm p, up to units, as matrices modulo q."""
    x, y = next((x, y) for x, y in product(range(q), repeat=2) if (x * x + y * y + 1) % q == 0)
    span, found = range(-isqrt(p), isqrt(p) + 1), []
    for a, b, c, d in product(span, repeat=4):
        odd_one_out = all((a + other) % 2 for other in (b, c, d))
        if a * a + b * b + c * c + d * d == p and odd_one_out and (a, b) > (0, 0):
            found.append(
                (a + b * x + d * y, c - b * y + d * x, -c - b * y + d * x, a - b * x - d * y)
            )
    return found

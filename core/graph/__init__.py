"""The reduced graph, kept between iterations, and the bonds that its edges stand for."""

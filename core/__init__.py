"""The algorithms, and the events that they emit. Nothing here touches a file or a terminal.

"The paper" is Fiorini, Joret and Pietropaoli, "Hitting Diamonds and Growing Cacti"
(arXiv:0911.4366). A diamond is three internally disjoint paths with the same two ends, and the
problem is to find a cheap set of vertices that meets every diamond of a graph.

- problem.py: the solver's input and output
- events.py: the steps of a run, as a trace records them
- jit.py: inner loops that change over to machine code once that pays
- graph/: the reduced graph, and the searches for diamonds in it
- primal_dual/: the paper's three algorithms (read primal_dual/solver.py first)
- improve/: cheaper answers and higher bounds, beyond the paper

This package is internal. The public interface is `tracer`.
docs/algorithms.md has a glossary of the terms.
"""

"""The paper's three algorithms. Read solver.py first: it follows their pseudocode closely.

- solver.py: the main loop (Algorithms 1, 2 and 3)
- support.py: the support graph S of a diamond (Sections 5.2.1 and 5.2.2)
- blended.py: the blended diamond inequality (Section 5.2.3)
- sparsity.py: the extended sparsity inequality (Section 6.4)
- series.py: what both share: finding an inequality as changes to the last one
- dual.py: residual costs, and how far y can rise (Sections 5.1 and 5.2.4)
- triples.py: the list L and the insertion order (Sections 5.2.5 to 5.2.7)
- reverse_delete.py: the last step, which makes the hitting set minimal (Section 5.2)
- recorder.py: turns the steps into events

docs/algorithms.md has a glossary of the terms.
"""

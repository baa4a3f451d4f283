"""After the paper's run: local search for a cheaper answer, cutting planes for a higher bound."""

"""The working LP: its inequalities and its dual solution."""

"""The checkers of traces, certificates and answers. They share no code with the solver."""

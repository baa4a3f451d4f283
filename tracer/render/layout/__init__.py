"""Geometry that knows nothing of traces: where the vertices of a graph and their labels go.

`stress.py` lays out any graph, and is the one to read first. `cactus.py` lays out a forest of cacti
without crossings. Both treat one component at a time, and `packing.py` puts the components side by
side. `extra_vertex.py` adds one vertex to a finished drawing, and `labels.py` places the labels.

A point or a size is a complex number x + yj, and y grows downwards.
"""

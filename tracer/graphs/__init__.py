"""Graphs and costs, from files and from networkx."""

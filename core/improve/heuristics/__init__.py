"""Heuristics that find cheaper hitting sets. They prove nothing."""

"""Searches in the reduced graph: diamonds and short cycles."""

"""Runs and results as pictures, pages and files for other tools."""

"""The trace on disk: JSON Lines, one event a line."""

"""A run in plain words, for the command line and the replay app alike."""

"""A run in plain words, for the command line, the replay app and the report alike."""

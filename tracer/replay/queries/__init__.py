"""Questions about a recorded run, for the command line and the replay app alike."""

"""Files, signals, processes and errors: what the layers above need from the operating system."""

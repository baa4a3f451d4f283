"""One pane a file. Panes read the session, and ask for changes by messages."""

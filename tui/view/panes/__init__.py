"""The panes of the app, one to a file. Read `base.py` first.

A pane reads the session and returns the lines to show. It asks for a change, such as going to
another event, by posting a message to the screen. The digit in its title is the key that shows it.
"""

"""What the layers above need from the operating system. Nothing here knows about graphs.

The modules can be read in any order. `errors.py` has the error that all bad input raises,
`files.py` replaces files safely, and `processes.py` runs one of our modules in a child process.
`pipes.py` tells a command that nobody reads its output any more.
"""

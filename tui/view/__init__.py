"""The replay debugger, in Textual."""

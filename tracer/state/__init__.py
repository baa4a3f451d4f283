"""The state of a run, as a fold over its events. It shares no code with the solver."""

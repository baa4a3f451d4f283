"""A trace that is read, indexed and checked in the background while someone looks at it."""

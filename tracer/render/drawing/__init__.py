"""Pictures of a run: where vertices go, and what each vertex and edge looks like."""

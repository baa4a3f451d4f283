"""The index that lets a replay find the state at any event by binary search."""

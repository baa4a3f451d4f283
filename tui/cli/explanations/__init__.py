"""What `diamonds explain` prints: each subject as lines, and as JSON."""

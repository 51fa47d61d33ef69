"""The problem types. Each knows how to sample itself, and nothing of clustering."""

"""What a problem type provides, and what it is given."""

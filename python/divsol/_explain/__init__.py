"""What the samples say: rules and decisions."""

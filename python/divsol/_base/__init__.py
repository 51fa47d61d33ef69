"""Solutions, samples, settings, checks and limits: what every layer shares."""

"""What the report's page is told."""

"""Sample, cluster and select: from a problem to an Outcome."""

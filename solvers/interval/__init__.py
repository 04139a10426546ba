"""A parameter over an interval."""

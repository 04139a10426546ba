"""A game in the formats of other tools."""

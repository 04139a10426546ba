"""The best numbers for the shape of a strategy. Nothing here is believed: a solve certifies it."""

"""State sampling. Start at sample.py."""

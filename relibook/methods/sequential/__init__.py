"""Sequential simulation. Start at simulate.py."""

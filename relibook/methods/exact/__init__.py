"""The exact method. Start at exact.py."""

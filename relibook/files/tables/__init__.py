"""From a file's bytes to a table with named columns. Start at opening.py."""

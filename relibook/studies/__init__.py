"""Questions asked with the methods, one module for each."""

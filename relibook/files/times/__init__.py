"""From written time stamps to even steps."""

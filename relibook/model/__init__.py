"""What a power system is. Every class is frozen and checks its input when it is built."""

"""The commands of `relibook`, one in each file."""

"""The commands of `relibook`, one in each file, with a `SUMMARY`, `add_options` and `run`.

Every command is loaded at each start. So what is slow to load, such as matplotlib, is imported in `run`.
"""

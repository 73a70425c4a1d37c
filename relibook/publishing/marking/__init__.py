"""From a table of students' answers to their marks. `marks.py` is the place to start."""

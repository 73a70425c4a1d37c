"""Reading the tables that people really have into the model. docs/files.md gives the rules."""

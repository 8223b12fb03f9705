"""The sheets, with one module or folder for each kind."""

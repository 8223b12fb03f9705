"""The braking sheets, and the notes on braking figures that other sheets carry."""

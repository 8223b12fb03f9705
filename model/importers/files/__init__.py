"""Reads the bytes of spreadsheets and XML files into cells and elements."""

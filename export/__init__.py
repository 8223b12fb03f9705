"""Turns an analysis into sheets, drawing sets, tables and their files."""

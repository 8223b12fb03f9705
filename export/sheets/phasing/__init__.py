"""The sheets that only a job in phases has."""

"""Reads users' tables, LandXML files and drawings into a design."""

"""The railroad: its design, its standards, and everything that is derived from them."""

"""Runs trains, a hostile dispatcher and failures against a design. Start at `run.simulate`."""

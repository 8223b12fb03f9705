"""Runs trains, unsafe requests and failures against a design. Start at `simulate.simulate`."""

"""The tests that the field will run. Start at `plan.plans_of`."""

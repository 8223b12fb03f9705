"""A DXF drawing under the plan, to trace over."""

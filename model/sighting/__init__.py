"""What the crew of a train can see of a signal."""

"""What runs on any method's output."""

"""The simulated study that `tailhouse demo` writes."""

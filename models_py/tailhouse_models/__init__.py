"""The statistics behind Tailhouse: arrays in, arrays out. Internal, and free to change."""

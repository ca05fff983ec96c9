"""Inputs that are no single file: databases, partitioned folders and data frames."""

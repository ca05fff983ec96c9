"""The numerical kernels. Each has a slow twin in the tests."""

"""The one part of the CDS split that is not SQL."""

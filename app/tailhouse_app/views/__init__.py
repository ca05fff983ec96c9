"""Each view queries the marts, and draws on a canvas."""

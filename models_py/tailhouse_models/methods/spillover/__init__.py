"""Connectedness of returns: Diebold-Yilmaz shares, Granger networks and the absorption ratio."""

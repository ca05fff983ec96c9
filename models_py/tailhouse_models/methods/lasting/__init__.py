"""The lasting beta, on which the headline and SRISK rest."""

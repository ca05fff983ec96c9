"""Social relations models of a network, by Gibbs sampling."""

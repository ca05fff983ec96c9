"""How stressed the markets are: a composite of ranked indicators, and turbulence."""

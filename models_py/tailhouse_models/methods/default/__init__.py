"""How near each firm is to default, and what it would cost to insure them all."""

"""GJR-GARCH margins, their DCC correlation with the system, and the tail risk that follows."""

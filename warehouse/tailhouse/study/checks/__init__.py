"""What a study's tables and settings must, or should, agree on."""

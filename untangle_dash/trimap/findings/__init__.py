"""What a map shows, put into names, numbers and sentences."""

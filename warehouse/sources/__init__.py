"""Files become tidy rows: read, named and checked."""

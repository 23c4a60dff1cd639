"""The report, exports and PostgreSQL. They read marts only."""

"""The database file: raw tables, loads, running dbt and publishing a finished build."""

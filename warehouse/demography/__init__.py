"""Demographic mathematics on arrays: no SQL, files or dbt."""

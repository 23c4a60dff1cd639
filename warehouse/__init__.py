"""A demographic warehouse on DuckDB and dbt."""

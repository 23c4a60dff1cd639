"""Between the Python dbt models and `demography`: Arrow to arrays and back."""

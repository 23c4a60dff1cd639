"""`python -m warehouse` is the `lexis` command."""

from warehouse.cli import main

main()

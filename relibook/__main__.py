"""`python -m relibook` is the `relibook` command."""

from .cli import main

if __name__ == "__main__":
    raise SystemExit(main())

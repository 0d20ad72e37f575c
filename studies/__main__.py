"""`python -m armadura.studies`, for machines where the `armadura` command is not on the path."""

from .cli import main

if __name__ == "__main__":
    main()

"""`python -m dehn` is the command `dehn`."""

from ._commands import solver

if __name__ == "__main__":
    raise SystemExit(solver())

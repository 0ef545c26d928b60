"""`python -m auditor`, for when `oxce-audit` is not on the PATH."""

from auditor.cli.main import main

if __name__ == "__main__":
    main()

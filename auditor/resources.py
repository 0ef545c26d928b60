"""Where the schemas and rule pages are."""

from pathlib import Path

_PACKAGE = Path(__file__).parent


def data_folder(name: str) -> Path:
    """A checkout keeps `schemas/` and `rules/` at its top; a wheel carries them inside the package."""
    in_checkout = (_PACKAGE.parent / "pyproject.toml").is_file() and not (_PACKAGE / "data").is_dir()
    return _PACKAGE.parent / name if in_checkout else _PACKAGE / "data" / name

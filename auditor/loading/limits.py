"""How much the loader takes from an untrusted mod. Each limit is far above what the largest public mods need."""

from auditor.errors import AuditError

MIB = 1024 * 1024

FILE_BYTES = 32 * MIB
MOD_BYTES = 256 * MIB  # all the text that is read from one mod
MOD_FILES = 500_000  # files and folders in a mod, or entries in a zip
FOLDER_DEPTH = 64
NESTING = 64  # lists and blocks inside each other, through aliases too
FILE_NODES = 3_000_000  # keys and values in one file, an alias counting as all that it stands for
REPAIRS = 50  # places in one file that only the game's parser reads, and that each need another pass


class LimitError(AuditError):
    """The input is past one of the limits."""

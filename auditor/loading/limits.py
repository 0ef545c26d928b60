"""How much the loader takes from an untrusted mod. Each limit is far above what the largest public mods need."""

from auditor.errors import AuditError

MIB = 1024 * 1024

FILE_BYTES = 32 * MIB
MOD_BYTES = 256 * MIB  # all the text that is read from one mod
MOD_FILES = 500_000  # files and folders in a mod, or entries in a zip
FOLDER_DEPTH = 64
FILE_MARKS = 2_500_000  # line ends, commas, dashes and the like in one file; this bounds the number of nodes
NESTING = 64  # lists and blocks inside each other, through aliases too
# The nodes that the aliases of one file stand for. This grows with the file, so that many tiny files gain little.
ALIAS_NODES = 5_000_000
ALIAS_NODES_PER_CHARACTER = 50
STRAY_PLACES = 1000  # places with stray white space that are reported in one file
SCRIPT_STEPS = 20_000  # statements in one run of one script
POWER = 100_000  # of one hit, before and after the roll and resistance


class LimitError(AuditError):
    """The input is past one of the limits."""

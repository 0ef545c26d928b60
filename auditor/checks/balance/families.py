"""What an id says about its entry's relatives."""


def id_words(name: str) -> tuple[str, ...]:
    """`STR_MOLE_SUIT2` is a MOLE and a SUIT."""
    return tuple(word.rstrip("0123456789") for word in name.removeprefix("STR_").split("_"))

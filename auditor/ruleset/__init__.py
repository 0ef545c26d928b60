"""The schemas, the stack of mods and their merged entries. Each value knows its origin."""

"""Rules on keys, values, ids and references, whatever the section."""

"""A project that stays open while its files change, and redoes only what an edit touches."""

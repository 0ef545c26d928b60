"""The objects that scripts see, and what each of their operations does."""

"""Lint OpenXcom Extended mods and audit their damage."""

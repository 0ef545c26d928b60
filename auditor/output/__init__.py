"""Findings and figures as text, JSON and the other formats."""

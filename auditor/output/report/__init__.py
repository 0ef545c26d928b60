"""The balance report, as one page or as Markdown."""

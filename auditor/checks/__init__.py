"""The rules, with a folder for each subject."""

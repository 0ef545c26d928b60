"""The script rules that need the matrix, and so NumPy."""

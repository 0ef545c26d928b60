"""The balance rules that need the matrix, and so NumPy."""

"""All that a verdict depends on: the standard library, python-flint and this package."""

"""Exactly checkable certificates for private continual counting."""

"""Certificates, claims and stated problems: finding them, checking them and comparing them."""

"""Exact noise, and the streams that correlate it."""

"""A private running total: exact noise, and the streams that correlate it."""

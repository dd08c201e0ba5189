"""Lifts and cascades as explicit matrices, and the choice among them for one length."""

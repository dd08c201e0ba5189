"""Numerical optimisers. They work in floats, and the kernel checks what they find."""

"""Finders of witnesses. Nothing here is trusted: the kernel checks what they produce."""

"""Writing what certificates establish for other tools and for readers."""

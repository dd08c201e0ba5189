"""What knows nothing of certificates: files, text, exact numbers and arrays."""

"""One reader for each binary format. Each checks a declared size before it spends memory."""

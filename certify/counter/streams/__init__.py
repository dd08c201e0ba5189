"""Reading items from text, and printing totals. No message quotes the input."""

"""From events with times to one item for each step of a public calendar."""

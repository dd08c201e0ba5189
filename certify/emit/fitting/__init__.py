"""From a user's factors to exact ones, by one path for every problem."""

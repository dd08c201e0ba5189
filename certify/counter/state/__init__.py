"""The file that carries a run across restarts."""

from .interruption import SearchInterrupted as SearchInterrupted

"""The start of the program `certify`."""

import os
import signal


def main() -> None:
    """Loading takes long enough to meet a Ctrl-C, which a library could turn into any error."""
    usual = signal.getsignal(signal.SIGINT)
    if usual is signal.default_int_handler:
        signal.signal(signal.SIGINT, lambda *_: os._exit(130))
    from . import cli

    signal.signal(signal.SIGINT, usual)
    cli.main()


if __name__ == "__main__":
    main()

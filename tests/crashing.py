"""A sampler that other processes can import by name."""

import os


def exit_at_once(rng):
    os._exit(1)

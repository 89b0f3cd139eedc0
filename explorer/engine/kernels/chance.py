"""Random numbers for kernels, from a linear congruential generator."""

import numpy as np

from explorer.engine.compiler.language import Int64s


def new_generator(seed: int) -> Int64s:
    return np.random.default_rng(seed).integers(1 << 62, size=1)


def random_below(generator: Int64s, count: int) -> int:
    generator[0] = generator[0] * 6364136223846793005 + 1442695040888963407
    number: int = (generator[0] >> 32 & 0xFFFFFFFF) * count >> 32
    return number

"""From a kernel in plain Python to machine code, through LLVM as llvmlite ships it.

Numba would do the same for any Python, but its type inference alone takes several seconds for
these kernels, and a user's first hard instance would pay for them. The kernels need only numbers,
arrays and loops (`language.py`), and translating just those takes a few hundredths of a second.
"""

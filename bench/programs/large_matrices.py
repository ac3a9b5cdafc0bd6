import sys

import numpy as np

size = 2000
j = np.arange(size)
i = j.reshape(size, 1)
a = np.identity(size) + ((i * j + 3 * i + j) % 101 - 50) / 1e4
b = i + 1.0
if sys.argv[1] == "product":
    result = (a @ a)[7, 7]
elif sys.argv[1] == "solve":
    result = np.linalg.solve(a, b)[7, 0]
else:
    result = np.linalg.det(a)
print(f"{result:.6f}")

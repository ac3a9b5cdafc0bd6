import numpy as np


def main() -> None:
    turns = [
        np.array([[0.6, -0.8], [0.8, 0.6]]),
        np.array([[0.36, 0.48, -0.8], [-0.8, 0.6, 0], [0.48, 0.64, 0.6]]),
        np.array(
            [[0.1, -0.7, -0.1, -0.7], [0.7, 0.1, -0.7, 0.1], [0.1, 0.7, 0.1, -0.7], [0.7, -0.1, 0.7, 0.1]]
        ),
    ]
    for turn in turns:
        product = np.identity(len(turn))
        for _ in range(1_000_000):
            product = product.dot(turn)
        print(f"{product[0, 0]:.6f}")


main()

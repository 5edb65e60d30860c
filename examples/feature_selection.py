"""Which of 30 features does a linear regression need? Each bit keeps or drops one of them."""

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

import acosim

FEATURES, PRICE = 30, 0.02  # without a price for each feature, many useless ones get in
rng = np.random.default_rng(1)
truth = np.zeros(FEATURES)
truth[rng.choice(FEATURES, 6, replace=False)] = [2, -1.5, 1, -0.7, 0.5, 0.1]
x = rng.normal(size=(1400, FEATURES))
y = x @ truth + rng.normal(size=len(x))
TRAIN, VALIDATE, TEST = slice(0, 100), slice(100, 400), slice(400, None)


def error(bits: NDArray[np.integer], rows: slice) -> float:
    """Fits the kept features on the training rows, and gives the mean squared error on `rows`."""
    kept = x[:, bits == 1]
    coefficients = np.linalg.lstsq(kept[TRAIN], y[TRAIN], rcond=None)[0]
    return float(np.mean((kept[rows] @ coefficients - y[rows]) ** 2))


problem = acosim.Bits(FEATURES, lambda bits: error(bits, VALIDATE) + PRICE * bits.sum())
chosen = np.array(acosim.solve(problem, evaluations=2000, seed=1).solution)

# The search has seen the validation rows, so judge its choice on other rows.
print(f"Test error with the {chosen.sum()} chosen features: {error(chosen, TEST):.2f}")
print(f"Test error with all {FEATURES}: {error(np.ones_like(chosen), TEST):.2f}")

figure, axes = plt.subplots(figsize=(8, 3.5), layout="constrained")
axes.bar(range(FEATURES), truth, label="true coefficient")
axes.plot(np.flatnonzero(chosen), truth[chosen == 1], "o", color="C1", label="chosen by the ants")
axes.axhline(0, color="grey", linewidth=0.5)
axes.set(xlabel="feature", ylabel="coefficient", xlim=(-1, FEATURES))
axes.legend()
figure.savefig("feature_selection.png")

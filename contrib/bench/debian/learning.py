"""scikit-learn's own OpenMP loops: learning.py SCALE."""

import hashlib
import importlib
import sys
from pathlib import Path

# By name, as the type checker's Python need not have them.
cluster, datasets, ensemble, neighbors = (
    importlib.import_module(f"sklearn.{name}")
    for name in ("cluster", "datasets", "ensemble", "neighbors"))

KINDS = 3


def main(scale: str) -> None:
    """Write the digests of three models' answers for SCALE times some points.
    They are labels and indices, as sums depend on the order of the threads."""
    points, kinds = datasets.make_blobs(
        2000 * int(scale) ** 2, 20, centers=KINDS, cluster_std=12,
        random_state=1)
    trees = ensemble.HistGradientBoostingClassifier(
        max_iter=5 * int(scale), early_stopping=False, random_state=1)
    means = cluster.KMeans(16, n_init=1, max_iter=10 * int(scale),
                           init=points[:16])
    nearest = neighbors.NearestNeighbors(algorithm="brute").fit(points)
    answers = (trees.fit(points, kinds).predict(points),
               means.fit_predict(points),
               nearest.kneighbors(points[:2000], return_distance=False))
    Path("out").write_text("\n".join(
        hashlib.sha256(answer.tobytes()).hexdigest() for answer in answers))


if __name__ == "__main__":
    main(*sys.argv[1:])

"""The orders of closed manifolds' groups, on a Dask cluster: `python dask_census.py FOLDER`."""

import sys
from pathlib import Path

import dehn

# Dask takes SnapPy for the compressor of that name, and fails. So hide it while Dask loads.
sys.modules["snappy"] = None  # type: ignore[assignment]
try:
    from dask.distributed import Client, as_completed
finally:
    del sys.modules["snappy"]


def closed_manifolds(count: int) -> dict[str, dehn.Group]:
    import snappy

    manifolds = snappy.OrientableClosedCensus[:count]
    return {str(M): dehn.Group(M.fundamental_group(), timeout=10) for M in manifolds}


def census(client: Client, groups: dict[str, dehn.Group], folder: Path) -> dict[str, str]:
    folder.mkdir(exist_ok=True)
    # Dask gives each task one core.
    futures = client.map(dehn.Group.order, list(groups.values()), threads=1, pure=False)
    names = dict(zip(futures, groups, strict=True))
    answers = {}
    for future, reply in as_completed(futures, with_results=True):
        answers[names[future]] = reply.answer
        if reply.is_known:
            reply.save(folder / f"{names[future]}.dcert")
    return answers


if __name__ == "__main__":
    # For a real cluster, give the address of its scheduler.
    with Client(host="127.0.0.1", dashboard_address=None) as local:
        for name, answer in census(local, closed_manifolds(100), Path(sys.argv[1])).items():
            print(name, answer)

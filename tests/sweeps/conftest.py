import pytest


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """On 127.0.0.1, and without dashboards."""
    with pytest.importorskip("distributed").LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        local_directory=tmp_path_factory.mktemp("dask"),
    ) as started:
        yield started

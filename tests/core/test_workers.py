"""Workers that are unfit or gone, and threads that start at once."""

import pickle
import pickletools
import shutil
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from pathlib import Path

import pytest

import tablegen
from tablegen.core.remote import packed
from tablegen.core.work import Progress, working

COMMAND = "table mathisen-5 --n1 4-99 --n2 5-30 --format csv"
WORKER = """
import pickle, sys
try:
    answer = pickle.loads(sys.stdin.buffer.read())
except Exception as error:
    answer = error
sys.stdout.buffer.write(pickle.dumps(answer))
"""


class LateWorker(ThreadPoolExecutor):
    """Its second batch goes to a process that finds ``tablegen`` in this folder."""

    def __init__(self, folder):
        super().__init__(1)
        self.folder, self.batches = folder, count(1)

    def submit(self, function, call):
        return super().submit(self.elsewhere if next(self.batches) == 2 else function, call)

    def elsewhere(self, call):
        command = [sys.executable, "-c", WORKER]
        done = subprocess.run(command, input=call, cwd=self.folder, capture_output=True, check=True)
        if isinstance(answer := pickle.loads(done.stdout), Exception):
            raise answer
        return answer


def shared_table(executor):
    return tablegen.table("mathisen-5", "4-99", "5-30", executor=executor)


def test_each_batch_vouches_for_its_version(tmp_path):
    copy = shutil.copytree(Path(tablegen.__file__).parent, tmp_path / "tablegen")
    with LateWorker(tmp_path) as pool:
        assert shared_table(pool) == shared_table(None)
    with (copy / "__init__.py").open("a") as source:
        source.write('__version__ = "0.0.9"\n')
    with LateWorker(tmp_path) as pool, pytest.raises(tablegen.TablegenError, match=r"n 0\.0\.9;"):
        shared_table(pool)


def test_another_package_of_the_same_name(tmp_path):
    (tmp_path / "tablegen").mkdir()
    (tmp_path / "tablegen" / "__init__.py").write_text(f"__version__ = {tablegen.__version__!r}")
    with LateWorker(tmp_path) as pool, pytest.raises(tablegen.TablegenError, match="cannot load"):
        shared_table(pool)


def test_a_batch_holds_no_bytecode_so_any_python_can_run_it():
    class Recording(ThreadPoolExecutor):
        def submit(self, function, call):
            assert function is pickle.loads
            calls.append(call)
            return super().submit(function, call)

    calls = []
    with Recording(1) as pool:
        shared_table(pool)
    texts = {text for _, text, _ in pickletools.genops(calls[0]) if isinstance(text, str)}
    assert "tablegen.core.remote" in texts
    assert not any("cloudpickle" in text or text == "CodeType" for text in texts)
    assert packed("math:sqrt", 4) != packed("math:sqrt", 4)


@pytest.fixture
def cluster(tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr("tablegen.cli.work_options._RESTART_SECONDS", 0.5)
    monkeypatch.setattr("tablegen.cli.work_options._CONNECT_SECONDS", 1)
    import dask

    with (
        dask.config.set({"distributed.comm.timeouts.connect": "2s"}),
        distributed.LocalCluster(
            n_workers=1,
            threads_per_worker=1,
            processes=False,
            protocol="tcp://",
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            local_directory=str(tmp_path / "dask"),
        ) as made,
    ):
        yield made


@pytest.mark.filterwarnings("ignore")
def test_the_documented_executor_works_again_after_ctrl_c(cluster):
    class Impatient(Progress):
        def advance(self, amount):
            raise KeyboardInterrupt

    with cluster.get_client() as client:
        executor = client.get_executor()
        with working(progress=Impatient()), pytest.raises(KeyboardInterrupt):
            shared_table(executor)
        assert shared_table(executor) == shared_table(None)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("part", ["worker", "scheduler"])
def test_a_cluster_that_goes_away_is_one_sentence(cluster, run, monkeypatch, part):
    gone = threading.Event()

    def go_away(*arguments):
        closing = cluster.workers[0] if part == "worker" else cluster.scheduler
        cluster.loop.add_callback(closing.close)
        gone.wait(30)

    monkeypatch.setattr("tablegen.core.solving.solve_batch", go_away)
    status, output, errors = run(f"{COMMAND} --scheduler {cluster.scheduler_address}")
    gone.set()
    assert (status, output) == (2, "")
    assert part in errors
    assert errors.count("\n") == 1


@pytest.mark.filterwarnings("ignore")
def test_the_address_of_a_worker(cluster, run):
    status, _, errors = run(f"{COMMAND} --scheduler {cluster.workers[0].address}")
    assert (status, errors.count("\n")) == (2, 1)
    assert "no Dask scheduler answers" in errors


def test_threads_whose_first_calls_both_load_mpmath():
    script = """
import sys, time, tablegen
from concurrent.futures import ThreadPoolExecutor
from tablegen.distributions.arithmetic import Precise

def dawdle(event, arguments):
    if event == "import" and arguments[0] == "mpmath.usertools":
        time.sleep(1)

def second():
    while "mpmath" not in sys.modules:
        time.sleep(0.01)
    return Precise(100).bits

sys.addaudithook(dawdle)
with ThreadPoolExecutor(2) as pool:
    calls = pool.submit(tablegen.critical_value, "mann-whitney", 300, 400), pool.submit(second)
assert [call.result() for call in calls] == [tablegen.critical_value("mann-whitney", 300, 400), 100]
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")

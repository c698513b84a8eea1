"""Work on users' formulas is stopped at its limits, bounded in number, and not for other sites to start."""

import os
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing
from functools import partial
from pathlib import Path

import gmpy2
import psutil
import pytest

from seqgrid.pipeline import InputError, limits
from seqgrid.pipeline.api.access import OpenDatabase
from seqgrid.pipeline.families.defined import DefinedSequence
from seqgrid.pipeline.families.family import defined_sequence
from seqgrid.pipeline.web.confinement import MOST_WAITING, Busy, Children
from seqgrid.pipeline.web.site import create_app

GUESSABLE = "/search?q=2,1,3,4,7,11,18,29,47,76,123,199"
COSTLY = [
    *("/search?q=n^2", "/search?q=1,5,73", "/seq/a(n)=n", "/seq/apery:2,2", "/seq/ APERY(2,2)", "/seq/$single$"),
    *("/proof/single", "/json/single", "/entry/apery:k,2", "/bfile/pole:2:num", "/plot/log/single"),
]
FOREIGN = [
    {"Sec-Fetch-Site": "cross-site"},
    {"Sec-Fetch-Site": "same-site"},
    {"Sec-Fetch-Site": "none", "Sec-Purpose": "prefetch"},
    {"Origin": "null"},
    {"Referer": "http://localhost:81/"},
    {"Referer": "http://["},
]


class Counting(Children):
    """It does no job, and counts those that it was given."""

    jobs = 0

    def run(self, job):
        self.jobs += 1
        raise Busy


def test_a_job_deep_in_gmp_is_killed_at_its_time():
    with closing(Children(seconds=3)) as children:
        pid = children.run(os.getpid)
        assert children.run(os.getpid) == pid != os.getpid()
        with pytest.raises(InputError, match="only 3 seconds"):
            children.run(partial(gmpy2.next_prime, 1 << 200_000))
        assert not psutil.pid_exists(pid)
        assert children.run(partial(pow, 2, 5)) == 32


@pytest.mark.parametrize("job", [partial(bytearray, 10**9), partial(gmpy2.fac, 10**9)], ids=["Python", "GMP"])
def test_a_job_is_stopped_at_its_memory(job):
    with closing(Children(seconds=60, memory=100 * 10**6)) as children:
        with pytest.raises(InputError, match="100 MB"):
            children.run(job)
        assert children.run(partial(pow, 2, 5)) == 32


def test_only_so_many_jobs_run_or_wait():
    os.mkfifo("gate")
    admitted = limits.PAGE_PROCESSES + MOST_WAITING
    before = set(psutil.Process().children())
    with closing(Children(seconds=60)) as children, ThreadPoolExecutor(admitted + 1) as threads:
        jobs = [threads.submit(children.run, Path("gate").read_text) for _ in range(admitted + 1)]
        assert isinstance(next(as_completed(jobs)).exception(), Busy)
        while not all(job.done() for job in jobs):
            os.close(os.open("gate", os.O_RDWR))  # which lets any reader through
            time.sleep(0.01)
        assert sum(job.exception() is None for job in jobs) == admitted
        assert len(set(psutil.Process().children()) - before) == limits.PAGE_PROCESSES


def test_a_page_that_is_stopped_says_so_and_the_home_page_does_without(families_database):
    with closing(OpenDatabase(families_database)) as reader, closing(Children(seconds=0.01)) as children:
        client = create_app(reader, children).test_client()
        reply = client.get("/seq/apery:2,2")
        assert (reply.status_code, "was stopped" in reply.text) == (400, True)
        home = client.get("/").text
    assert "apery:2,2: apparently in the OEIS as A400005" in home
    assert "apery:1,2: open it for a verdict" in home


@pytest.mark.parametrize("headers", FOREIGN, ids=str)
def test_another_site_starts_no_job(families_database, headers):
    children = Counting()
    with closing(OpenDatabase(families_database)) as reader:
        get = partial(create_app(reader, children).test_client().get, headers=headers)
        assert [get(path).status_code for path in COSTLY] == [403] * len(COSTLY)
        assert [get(path).status_code for path in ("/", "/help", "/seq/a:5,6")] == [200] * 3
        assert "frame-ancestors 'none'" in get(COSTLY[0]).headers["Content-Security-Policy"]
    assert children.jobs == 0


@pytest.mark.parametrize(
    "headers", [{}, {"Sec-Fetch-Site": "none"}, {"Sec-Fetch-Site": "same-origin"}, {"Referer": "http://localhost/help"}]
)
def test_the_user_does(families_database, headers):
    children = Counting()
    with closing(OpenDatabase(families_database)) as reader:
        client = create_app(reader, children).test_client()
        assert {client.get(path, headers=headers).status_code for path in COSTLY} == {503}
    assert children.jobs == len(COSTLY)


def test_another_site_gets_a_search_of_built_in_cells_but_no_guess(built):
    children = Counting()
    with closing(OpenDatabase(None)) as reader:
        client = create_app(reader, children).test_client()
        assert "a:2,3" in client.get("/search?q=1,20,180", headers=FOREIGN[0]).text
        assert "Guess a recurrence" in client.get(GUESSABLE, headers=FOREIGN[0]).text
        assert client.get("/search?q=n^2", headers=FOREIGN[0]).status_code == 403
        assert children.jobs == 0
        assert "server is busy" in client.get(GUESSABLE).text


def test_the_page_of_a_built_in_cell_computes_no_users_formula(cli, monkeypatch):
    cli("family add powers k^n")
    cli("build --family powers --k 2")
    assert "powers:2" in cli("show a:0,1").out
    monkeypatch.setattr(DefinedSequence, "__init__", lambda *arguments: pytest.fail("a formula was computed"))
    defined_sequence.cache_clear()
    with closing(OpenDatabase(None)) as reader:
        client = create_app(reader, Counting()).test_client()
        assert [client.get(path).status_code for path in ("/seq/a:0,1", "/json/a:0,1")] == [200, 200]


def test_a_finished_job_gives_up_its_place():
    with closing(Children()) as children:
        assert [children.run(partial(abs, -n)) for n in range(2 * MOST_WAITING)] == list(range(2 * MOST_WAITING))

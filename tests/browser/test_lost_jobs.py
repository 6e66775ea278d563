"""A job whose worker died is started again as a job, but not for ever."""

from tests.browser.harness import serving
from untangle_dash.storage.jobs import ThreadJobs
from untangle_dash.storage.workspace import Workspace
from untangle_dash.web.app import long_work


class Dying(ThreadJobs):
    """The first four jobs are lost."""

    starts = 0

    def start(self, view):
        self.starts += 1
        return "lost" if self.starts <= 4 else super().start(view)

    def is_lost(self, job):
        return job == "lost" or super().is_lost(job)


def test_a_lost_job_is_started_three_times_and_then_waits_for_the_user(tab, tmp_path):
    workspace = Workspace(tmp_path / "store")
    jobs = Dying(workspace.cache, long_work(workspace))
    (tmp_path / "table.csv").write_text("a,b,c\n1,2,3\n3,2,1\n2,5,1\n")
    with serving(workspace, jobs=jobs) as url:
        tab.open(url + "data").find("input[type=file]").send_keys(str(tmp_path / "table.csv"))
        tab.until(lambda: "failed 3 times" in tab.text(".job") or workspace.store.records())
        assert jobs.starts == 3 and not workspace.store.records()
        tab.find(".job button").click()
        tab.until(lambda: tab.view["dataset"] in workspace.store.records())
        assert jobs.starts == 5
        tab.rest()

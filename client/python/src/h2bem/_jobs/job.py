"""A job in a server, and its result."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Generic, TypeVar, cast

from google.protobuf.empty_pb2 import Empty

from h2bem._errors import Error, NotFoundError, UnavailableError
from h2bem._jobs.results import Results
from h2bem._problems.solution import Solution
from h2bem._problems.sweep_job import SweepReader
from h2bem._progress import describe
from h2bem._rpc.holder import Holder
from h2bem._rpc.jobs import error_of_job
from h2bem._rpc.replica import Replica
from h2bem._rpc.replicas import Replicas
from h2bem._wire import enum_word
from h2bem.v1 import job_service_pb2 as pb

Result = TypeVar("Result")


@dataclass(frozen=True)
class JobStatus:
    """A job at one moment."""

    state: str
    """One of "queued", "running", "succeeded", "failed" and "cancelled"."""
    activity: str
    """What a job that has not ended is doing, in words for people."""
    solved_steps: int | None
    """The steps that a sweep has finished, or None for any other job."""
    error: Error | None

    @property
    def has_ended(self) -> bool:
        return self.state not in ("queued", "running")


def _status(job: pb.Job) -> JobStatus:
    is_active = job.state in (pb.Job.STATE_QUEUED, pb.Job.STATE_RUNNING)
    return JobStatus(
        enum_word(pb.Job.State, "STATE_", job.state),
        describe(job) if is_active else "",
        len(job.sweep.solutions) if job.HasField("sweep") else None,
        error_of_job(job),
    )


class Job(Generic[Result]):
    """A computation in a server. Server.detached starts one, and Server.job finds one by its name.

    Its methods wait for a server that restarts. Ctrl-C in them leaves a detached job running.

    Attributes:
        name: "jobs/ID", as the command takes it.
        kind: "assembly", "sweep", or "solve", which a capacitance is too.
    """

    def __init__(self, results: Results, message: pb.Job) -> None:
        self._results = results
        self._holder = results.holder
        self.name = message.name
        self.address = self._holder.address
        self.detached = message.detached
        kinds = {"operators": "assembly", "sweeps": "sweep"}
        self.kind = kinds.get(message.target.partition("/")[0], "solve")

    def status(self) -> JobStatus:
        return _status(self._call("GetJob", pb.GetJobRequest(name=self.name)))

    def wait(self, on_change: Callable[[JobStatus], object] | None = None) -> JobStatus:
        """Returns once the job has ended, in whatever state. `on_change` sees it meanwhile."""
        return _status(self._await_end(on_change))

    def result(self, on_step: Callable[[Solution], object] | None = None) -> Result:
        """Waits, and returns what the call without `detached` would have, or raises its error.

        `on_step` sees each solution of a sweep as soon as it is there. If the sweep has failed or
        was cancelled, the error's `finished` has its steps. The server keeps all until `delete`.
        """
        if self.kind == "sweep":
            return cast("Result", self._read_sweep(on_step))
        job = self._await_end(None)
        if error := error_of_job(job):
            raise error
        return cast("Result", self._results.of(job))

    def cancel(self) -> JobStatus:
        """Cancels it for all its clients. A sweep keeps the steps that it has finished."""
        return _status(self._call("CancelJob", pb.CancelJobRequest(name=self.name)))

    def delete(self) -> None:
        """Removes a job that has ended, with its solutions. An operator stays."""
        job = self._call("GetJob", pb.GetJobRequest(name=self.name))
        if job.HasField("solution"):
            self._results.delete_solution(job.target)
        request = pb.DeleteJobRequest(name=self.name)
        self._holder.run(lambda replica: replica.call("JobService/DeleteJob", request, Empty))

    def _call(self, method: str, request: pb.GetJobRequest | pb.CancelJobRequest) -> pb.Job:
        return self._holder.run(lambda each: each.call(f"JobService/{method}", request, pb.Job))

    def _await_end(self, on_change: Callable[[JobStatus], object] | None) -> pb.Job:
        def watch(replica: Replica) -> pb.Job:
            request = pb.WatchJobRequest(name=self.name)
            with (
                self._holder.replicas.bar(self.kind) as bar,
                replica.stream("JobService/WatchJob", request, pb.Job) as jobs,
            ):
                for job in jobs:
                    status = _status(job)
                    # A detached job that a shutdown has ended starts again with its server.
                    if job.detached and isinstance(status.error, UnavailableError):
                        raise status.error
                    if on_change is not None:
                        on_change(status)
                    if status.has_ended:
                        return job
                    bar.show_job(job)
            raise UnavailableError("the server left a job before its end")

        return self._holder.run(watch)

    def _read_sweep(self, on_step: Callable[[Solution], object] | None) -> object:
        reader = SweepReader(self._results.solution, on_step)

        def watch(replica: Replica) -> object:
            request = pb.WatchJobRequest(name=self.name)
            with (
                self._holder.replicas.bar(self.kind) as bar,
                replica.stream("JobService/WatchJob", request, pb.Job) as jobs,
            ):
                return reader.read(replica, jobs, bar)

        try:
            return self._holder.run(watch)
        except Error as error:
            error.finished = reader.finished()
            raise

    def __repr__(self) -> str:
        return f"<Job {self.name}: {self.kind} at {self.address}>"


def _foreign_job(replicas: Replicas, address: str, message: pb.Job) -> Job[Any]:
    return Job(Results(Holder(replicas, address, message.name)), message)


def list_jobs(replicas: Replicas) -> list[Job[Any]]:
    def pages(replica: Replica) -> Iterator[pb.Job]:
        request = pb.ListJobsRequest()
        while True:
            page = replica.call("JobService/ListJobs", request, pb.ListJobsResponse)
            yield from page.jobs
            if not page.next_page_token:
                return
            request.page_token = page.next_page_token

    replicas.check_open()
    return [
        _foreign_job(replicas, member.address, message)
        for member in replicas.members
        for message in Holder(replicas, member.address, "jobs").run(lambda each: list(pages(each)))
    ]


def find_job(replicas: Replicas, name: str) -> Job[Any]:
    replicas.check_open()
    request = pb.GetJobRequest(name=name)
    failures: list[Error] = []
    for member in replicas.members:
        try:
            message = Holder(replicas, member.address, name).run(
                lambda replica: replica.call("JobService/GetJob", request, pb.Job)
            )
        except (NotFoundError, UnavailableError) as error:
            failures.append(error)
        else:
            return _foreign_job(replicas, member.address, message)
    # A replica that is away may have it.
    raise max(failures, key=lambda error: isinstance(error, UnavailableError))

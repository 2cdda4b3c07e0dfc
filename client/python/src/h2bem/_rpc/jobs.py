from collections.abc import Iterable

import grpc

from h2bem._errors import Error, UnavailableError, error_of
from h2bem._progress import Bar
from h2bem.v1.job_service_pb2 import Job

_CODES = {code.value[0]: code.name for code in grpc.StatusCode}


def error_of_job(job: Job) -> Error | None:
    if not job.HasField("error"):
        return None
    return error_of(_CODES.get(job.error.code, "UNKNOWN"), job.error.message, job.error.field)


def follow(jobs: Iterable[Job], bar: Bar) -> Job:
    """Shows a job's progress, and returns it once it has succeeded."""
    for job in jobs:
        if error := error_of_job(job):
            raise error
        if job.state == Job.STATE_SUCCEEDED:
            return job
        bar.show_job(job)
    raise UnavailableError("the server left a job before its end")

from collections.abc import Iterable

import grpc

from h2bem._errors import UnavailableError, error_of
from h2bem._progress import Bar
from h2bem.v1.job_service_pb2 import Job

_CODES = {code.value[0]: code.name for code in grpc.StatusCode}


def follow(jobs: Iterable[Job], bar: Bar) -> Job:
    """Shows a job's progress, and returns it once it has succeeded."""
    for job in jobs:
        if job.HasField("error"):
            error = job.error
            raise error_of(_CODES.get(error.code, "UNKNOWN"), error.message, error.field)
        if job.state == Job.STATE_SUCCEEDED:
            return job
        bar.show_job(job)
    raise UnavailableError("the server left a job before its end")

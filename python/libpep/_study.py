"""Runs a study part by part (include/pep/study.h), to keep each one's beats or profile."""
import pandas as pd

from ._errors import PepWarning, emit
from ._job import Job
from ._library import decode, pep
from ._profile import Profile
from ._results import Study


def run_study(job: Job) -> Study:
    beats: dict[str, pd.DataFrame] = {}
    profiles: dict[str, Profile] = {}
    failures: list[PepWarning] = []
    for index in range(pep.pep_study_plan(job.handle)):
        job.check()
        name = decode(pep.pep_study_name(job.handle, index))
        is_person = index < pep.pep_study_profiles(job.handle)
        part = Job(pep.pep_study_part(job.handle, index))
        part.scratch = job.scratch
        part.run()
        digest = pep.pep_job_digest(part.handle)
        error = part.error()
        if not digest or isinstance(error, MemoryError):
            raise MemoryError
        pep.pep_study_collect(job.handle, index, digest, None)
        if not error and is_person:
            profiles[name] = Profile(part.facts("profile"))
        elif not error:
            beats[name] = part.table("beats")
        elif not is_person:  # the study warns of a person without a profile by itself
            failures.append(PepWarning("recording_failed", f"{name} failed: {error}"))
    job.run()
    result = Study(job)
    result.beats, result.profiles = beats, profiles
    result.warnings += failures
    emit(failures)
    return result

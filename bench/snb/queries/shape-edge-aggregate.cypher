MATCH ()-[job:WORK_AT]->()
RETURN count(*), min(job.workFrom), avg(job.workFrom)

"""The lab's jobs, which run in a worker process (see _driver/jobs)."""

"""The ground programs' jobs, which run in a worker process (see _driver/jobs)."""

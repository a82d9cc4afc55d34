"""Tracing a program in a worker process. Start with verdict.py."""

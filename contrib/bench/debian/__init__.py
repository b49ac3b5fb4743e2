"""Workloads for programs as Debian builds them."""

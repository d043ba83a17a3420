"""Measurements of speed and memory; they are not tests."""

"""Trains a language's proofreader, as the `[proofreader]` table of its recipe says."""

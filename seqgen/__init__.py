"""The command line, and all rendering for people."""

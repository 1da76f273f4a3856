"""What the tests share. The other folders mirror the package, but for `corpus` and `project`."""

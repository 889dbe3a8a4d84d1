"""The timeline: a slider over bars of additions and removals."""

"""The faults that a change brought: those that its new side has, and its old side did not."""

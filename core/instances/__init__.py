"""What ties instance models to their schema: links, temporal annotations, and the rules that those set."""

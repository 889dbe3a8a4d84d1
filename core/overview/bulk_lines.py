def bulk_lines(review, changes, progress):
    return []

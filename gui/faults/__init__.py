"""The faults that a change brought, as the review and Save version show them."""

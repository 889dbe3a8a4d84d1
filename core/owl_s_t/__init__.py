"""OWL-S(T): its rule language, its constraints and its form of history document."""

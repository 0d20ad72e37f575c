"""Many items of work, on all cores or on a cluster, stored as they end."""

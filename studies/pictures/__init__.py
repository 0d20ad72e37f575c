"""The pictures of a result. matplotlib is imported only when one is asked for."""

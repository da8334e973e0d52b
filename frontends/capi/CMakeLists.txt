# Filled in with the C API.

"""The problem as the paper states it (sections II to V). Imports no other part of the library."""

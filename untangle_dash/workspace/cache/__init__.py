"""Arrays kept by a key. Only a cache: any fault in it means computing again."""

from untangle_dash.workspace.cache.base import Cache, MemoryCache
from untangle_dash.workspace.cache.disk import DiskCache

__all__ = ["Cache", "DiskCache", "MemoryCache"]

"""Arrays kept by a key. Only a cache: any fault in it means computing again."""

from untangle_dash.storage.cache.base import Cache, MemoryCache
from untangle_dash.storage.cache.disk import DiskCache

__all__ = ["Cache", "DiskCache", "MemoryCache"]

"""What stands between the dashboard and a network: settings, access, limits and servers."""
